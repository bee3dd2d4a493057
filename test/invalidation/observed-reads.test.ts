import { beforeAll, describe, expect, it } from 'vitest';
import { useConnectedWordPress } from '../support/connected.ts';
import { cacheStateOf, installPluginData, lifeOf, printing } from '../support/plugin-data.ts';
import { standIn } from '../support/stand-ins.ts';
import { publish } from '../support/visitors.ts';

const wordpress = useConnectedWordPress();
beforeAll(() => installPluginData(wordpress));

const THEME = {
  'views/index.njk': '{{ wp_head() }}<main>{{ the_content() }}</main>',
  'theme.ts': 'export default { onPurge() {} };',
};
const post = (fields = '') =>
  `wp_insert_post([${fields}] + ['post_title' => 'OLD', 'post_type' => 'trail', 'post_status' => 'publish'])`;
const edit = (fields) => `wp_update_post(['ID' => ID, ${fields}]);`;
const RETITLE = edit(`'post_title' => 'NEW'`);
const FORM = post(`'post_type' => 'form'`);

/** What makes the data (its result is `ID`), the expression that a page prints, and the edit. */
const CASES = {
  'an option': [`add_option('phone', 'OLD')`, `get_option('phone')`, `update_option('phone', 'NEW');`],
  'an option that is added': ['1', `get_option('fax', 'OLD')`, `add_option('fax', 'NEW');`],
  'an option that is deleted': [`add_option('fee', 'OLD')`, `get_option('fee', 'NEW')`, `delete_option('fee');`],
  'a transient': [`set_transient('sky', 'OLD')`, `get_transient('sky')`, `set_transient('sky', 'NEW');`],
  'an option that is first saved empty': [
    '1',
    `get_option('days', ['Mon']) ? 'OLD' : 'NEW'`,
    `update_option('days', []);`,
  ],
  'a transient that is deleted by a pattern': [
    `set_transient('acme_1', 'OLD')`,
    `get_transient('acme_1') ?: 'NEW'`,
    `$wpdb->query("DELETE FROM $wpdb->options WHERE option_name LIKE '_transient_acme%'");`,
  ],
  'meta that SQL changes by its key': [
    post(`'meta_input' => ['_stock' => 'OLD']`),
    `get_post_meta(ID, '_stock', true)`,
    `$wpdb->query("UPDATE $wpdb->postmeta SET meta_value = 'NEW' WHERE meta_key = '_stock'");`,
  ],
  'a post whose type is set': [post(), `get_post_type(ID) === 'form' ? 'NEW' : 'OLD'`, `set_post_type(ID, 'form');`],
  'the first of two uses of a query object': [
    post(`'post_name' => 'first-use'`),
    `[($query = new WP_Query(['post_type' => 'trail', 'name' => 'first-use']))->post->post_title, $query->query(['p' => 1])][0]`,
    RETITLE,
  ],
  'a post by id': [post(), 'get_the_title(ID)', RETITLE],
  'a draft': [post(`'post_status' => 'draft'`), 'get_post(ID)->post_title', RETITLE],
  'a post that is trashed': [post(), `get_post_status(ID) === 'trash' ? 'NEW' : 'OLD'`, 'wp_trash_post(ID);'],
  'a post of a hidden type': [FORM, 'get_post(ID)->post_title', RETITLE],
  'a list of a hidden type': [
    FORM,
    `get_posts(['post_type' => 'form', 'orderby' => 'ID'])[0]->post_title`,
    `${post(`'post_type' => 'form', 'post_title' => 'NEW'`)};`,
  ],
  "a hidden post's meta": [FORM, `get_post_meta(ID, '_to', true) ?: 'OLD'`, `add_post_meta(ID, '_to', 'NEW');`],
  'a post that gets a slug': [
    post(),
    `get_page_by_path('soon', OBJECT, 'trail') ? 'NEW' : 'OLD'`,
    edit(`'post_name' => 'soon'`),
  ],
  'a term of a hidden taxonomy': [
    `wp_insert_term('OLD', 'language')['term_id']`,
    'get_term(ID)->name',
    `wp_update_term(ID, 'language', ['name' => 'NEW']);`,
  ],
  "a term's meta": [
    `wp_insert_term('Tagged', 'post_tag')['term_id']`,
    `get_term_meta(ID, 'colour', true) ?: 'OLD'`,
    `update_term_meta(ID, 'colour', 'NEW');`,
  ],
  "a user's meta": ['2', `get_user_meta(ID, 'job', true) ?: 'OLD'`, `update_user_meta(ID, 'job', 'NEW');`],
  'a comment': [
    `wp_insert_comment(['comment_post_ID' => ${FORM}, 'comment_content' => 'OLD'])`,
    'get_comment(ID)->comment_content',
    `wp_update_comment(['comment_ID' => ID, 'comment_content' => 'NEW']);`,
  ],
  "a plugin's table": [
    '1',
    `$wpdb->get_var('SELECT text FROM wp_shop_hours')`,
    `$wpdb->update('wp_shop_hours', ['text' => 'NEW'], ['id' => 1]);`,
  ],
  'a direct query of posts': [
    post(),
    `$wpdb->get_var('SELECT MAX(post_title) FROM wp_posts WHERE ID + 0 = ' . ID)`,
    RETITLE,
  ],
  'a direct write to a post': [
    post(),
    'get_the_title(ID)',
    `$wpdb->update($wpdb->posts, ['post_title' => 'NEW'], ['ID' => ID]); clean_post_cache(ID);`,
  ],
  "a plugin's cached copy of its table": [
    '1',
    `wp_cache_get('rate', 'shop') ?: (wp_cache_set('rate', $rate = $wpdb->get_var('SELECT text FROM wp_shop_rates'), 'shop') ? $rate : '')`,
    `$wpdb->query("UPDATE wp_shop_rates SET text = 'NEW'"); wp_cache_delete('rate', 'shop');`,
  ],
};

async function expectPurge([make, print, change]) {
  const id = await wordpress.php(`global $wpdb; return ${make};`);
  const withId = (php) => php.replace(/(?<!['\w]|WHERE )ID\b/g, id);
  const page = await publish(wordpress, { post_type: 'page', post_content: printing(withId(print)) });
  // WordPress's own page fills the caches first, so the frontend's visit finds them full.
  await fetch(wordpress.url + page.path);
  const site = await wordpress.frontend(THEME);
  const shown = async () => /<main>(.*)<\/main>/s.exec(await site.text(page.path))[1].replace(/<.*?>|\s/g, '');
  await site.get('/about/');
  expect([await shown(), await cacheStateOf(site, page.path)]).toEqual(['OLD', 'fresh']);

  await wordpress.php(`global $wpdb; ${withId(change)}`);
  expect([await shown(), await cacheStateOf(site, '/about/')]).toEqual(['NEW', 'fresh']);
}

it.each(Object.keys(CASES))('purges the page that read %s, and no other', (name) => expectPurge(CASES[name]));

it('withdraws a post in a public custom status', async () => {
  const { id, path } = await publish(wordpress, { post_title: 'Archived', post_status: 'archived' });
  const site = await wordpress.frontend(THEME);
  expect((await site.get(path)).status).toBe(200);
  await wordpress.php(`wp_update_post(['ID' => ${id}, 'post_status' => 'private']);`);
  expect((await site.get(path)).status).toBe(404);
});

it('sees an option that a plugin reads while it loads', async () => {
  await standIn(wordpress, `if (get_option('closed')) add_action('wp', fn () => wp_die('Closed', '', 403));`);
  const site = await wordpress.frontend(THEME);
  expect((await site.get('/about/')).status).toBe(200);
  await wordpress.php(`update_option('closed', 1);`);
  expect((await site.get('/about/')).status).toBe(403);
});

it("keeps a composer's copy of an author as fresh as the author's fields", async () => {
  await standIn(
    wordpress,
    `function get_fields($owner) { return $owner instanceof WP_User ? ['desk' => get_option('desk', 'OLD')] : []; }`,
  );
  const view = `{% cache "byline" %}{{ get_field("desk", "user_2") }}{% endcache %}`;
  const site = await wordpress.frontend({ 'views/index.njk': view });
  expect(await site.text('/')).toBe('OLD');
  await wordpress.php(`update_option('desk', 'NEW');`);
  expect(await site.text('/')).toBe('NEW');
});

it('keeps the pages of a menu when a linked page is reworded, and not when it is renamed', async () => {
  const site = await wordpress.frontend({ 'views/index.njk': '{{ wp_nav_menu() }}' });
  const id = await wordpress.php(`$items = wp_get_nav_menu_items(wp_get_nav_menus()[0]);
    return (int) current(wp_list_filter($items, ['object' => 'page', 'post_title' => '']))->object_id;`);
  await site.get('/taking-a-bearing/');
  await wordpress.php(`wp_update_post(['ID' => ${id}, 'post_content' => 'Reworded.']);`);
  expect(await cacheStateOf(site, '/taking-a-bearing/')).toBe('fresh');
  await wordpress.php(`wp_update_post(['ID' => ${id}, 'post_title' => 'RENAMED']);`);
  expect(await site.text('/taking-a-bearing/')).toContain('RENAMED');
});

it('keeps what every page reads once for the site, and names no option to visitors', async () => {
  const site = await wordpress.frontend(THEME);
  const keys = (await site.get('/about/')).headers.get('surrogate-key').split(' ');
  expect(keys.filter((key) => key.startsWith('wp:')).length).toBeLessThan(20);
  expect(keys.join(' ')).not.toMatch(/option:|overflow/);
  await wordpress.php(`update_option('blog_public', 0);`);
  expect(await site.text('/about/')).toContain('noindex');
});

async function expectExpiryWithTransient(name) {
  await wordpress.php(`set_transient('${name}', 'Sun', 900);`);
  const page = await publish(wordpress, { post_type: 'page', post_content: printing(`get_transient('${name}')`) });
  const site = await wordpress.frontend(THEME);
  expect(await lifeOf(site, page.path)).toSatisfy((seconds) => seconds > 800 && seconds <= 900);
  expect(await lifeOf(site, '/about/')).toBeGreaterThan(3000);
}

it('expires a page with the transient that it shows', () => expectExpiryWithTransient('forecast'));

describe('over a persistent object cache', () => {
  // WordPress's own cache class, saved to a file between requests.
  const DROP_IN = `<?php require ABSPATH . WPINC . '/cache.php';
    add_action('muplugins_loaded', function () {
      [$cache, $file] = [$GLOBALS['wp_object_cache'], __DIR__ . '/object-cache.data'];
      if (is_file($file)) $cache->cache = unserialize(file_get_contents($file));
      register_shutdown_function('register_shutdown_function', fn () => file_put_contents($file, serialize($cache->cache)));
    });`;
  beforeAll(async () => {
    await wordpress.php(`global $wpdb; $wpdb->query("UPDATE wp_shop_rates SET text = 'OLD'"); delete_option('phone');`);
    await wordpress.writeFile('wp-content/object-cache.php', DROP_IN);
    await wordpress.php(`wp_cache_set('kept', 1, 'test');`);
    expect(await wordpress.php(`return [wp_using_ext_object_cache(), wp_cache_get('kept', 'test')];`)).toEqual([
      true,
      1,
    ]);
  });

  it.each([
    'an option',
    'a transient',
    'a post by id',
    'a list of a hidden type',
    "a plugin's cached copy of its table",
  ])('purges the page that read %s', (name) => expectPurge(CASES[name]));

  it('expires a page with the transient that it shows', () => expectExpiryWithTransient('tide'));
});
