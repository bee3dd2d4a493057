import { Webhook } from 'standardwebhooks';
import { beforeEach, describe, expect, it } from 'vitest';
import { useWordPress } from '../support/wordpress.ts';
import { accept, connect, type Receiver, startReceiver, storedOptions } from './receiver.ts';

// No frontend asks for the tags of reads here, so these are also the bodies that a server of release 0.1.0 gets.
const wordpress = useWordPress({ plugins: { 'wp-node': 'plugin' } });
const ALL = [{ all: true }];
let frontend: Receiver;

beforeEach(async () => {
  frontend = await startReceiver();
  await connect(wordpress, frontend.url);
});

/** The deliveries of one request. */
async function sent(code) {
  frontend.bodies = [];
  await wordpress.php(code);
  return frontend.bodies;
}

/** The posts of a request's only delivery. */
async function sentPosts(code) {
  const bodies = await sent(code);
  expect(bodies).toHaveLength(1);
  return bodies[0].details.posts;
}

const insert = (fields = '') => `wp_insert_post([${fields}] + ['post_title' => 'New', 'post_status' => 'publish'])`;
const create = (fields) => wordpress.php(`return ${insert(fields)};`);
const update = (id, fields) => `wp_update_post(['ID' => ${id}, ${fields}]);`;
const category = (name, parent = 0) =>
  wordpress.php(`return wp_insert_term('${name}', 'category', ['parent' => ${parent}])['term_id'];`);
const each = (post, field) => post.places.map((place) => place?.[field] ?? null);
const pending = async () => (await storedOptions(wordpress)).filter((name) => name.includes('pending'));

describe('a post', () => {
  it('is published with its whole place, in one delivery', async () => {
    const parent = await category('Outer');
    const child = await category('Inner', parent);
    await wordpress.php(
      ['1990', '1992'].map((year) => `${insert(`'post_date' => '${year}-01-01 00:00:00'`)};`).join(''),
    );
    const fields = `'post_title' => 'Fish & chips', 'post_date' => '1991-01-01 10:00:00', 'post_category' => [${child}]`;
    const bodies = await sent(`stick_post(${insert(fields)});`);
    const [id] = bodies[0].posts;
    const place = {
      type: 'post',
      slug: 'fish-chips',
      link: `${wordpress.url}/fish-chips/`,
      title: 'Fish & chips',
      date: '1991-01-01 10:00:00',
      author: 1,
      parent: 0,
      menuOrder: 0,
      sticky: true,
      protected: false,
      format: 'standard',
      terms: { category: [child] },
      ancestorTerms: [parent],
      beside: ['1990-01-01 00:00:00', '1992-01-01 00:00:00'],
    };
    expect(bodies).toEqual([
      { posts: [id], details: { protocol: 1, posts: [{ id, places: [null, place] }], terms: [] } },
    ]);
  });

  it('has one place when reworded, and two when it moves or goes', async () => {
    const [id, term] = [await create(`'post_name' => 'mover'`), await category('Elsewhere')];
    const after = async (code, field) => each((await sentPosts(code))[0], field);
    expect(await after(update(id, `'post_content' => 'Other words'`), 'slug')).toEqual(['mover']);
    expect(await after(`wp_set_post_categories(${id}, [${term}]);`, 'terms')).toEqual([
      { category: [1] },
      { category: [term] },
    ]);
    expect(await after(`stick_post(${id});`, 'sticky')).toEqual([false, true]);
    expect(await after(`wp_trash_post(${id});`, 'slug')).toEqual(['mover', null]);
    expect(await after(update(id, `'post_status' => 'publish'`), 'slug')).toEqual([null, 'mover']);
    expect(await after(`wp_delete_post(${id}, true);`, 'terms')).toEqual([{ category: [term] }, null]);
  });

  it('is reported when cron publishes it', async () => {
    const id = await create(`'post_status' => 'future', 'post_date' => '2099-01-01 00:00:00'`);
    expect(each((await sentPosts(`wp_publish_post(${id});`))[0], 'type')).toEqual([null, 'post']);
  });

  it('is reported when one request publishes and removes it', async () => {
    expect(each((await sentPosts(`wp_delete_post(${insert()}, true);`))[0], 'type')).toEqual([null, 'post', null]);
  });

  it('flags meta and approved comments', async () => {
    const id = await create();
    const comment = await wordpress.php(
      `return wp_insert_comment(['comment_post_ID' => ${id}, 'comment_approved' => 0]);`,
    );
    expect(await sentPosts(`update_post_meta(${id}, 'mood', 'calm');`)).toMatchObject([{ id, meta: true }]);
    for (const code of [
      `wp_set_comment_status(${comment}, 'approve');`,
      `wp_update_comment(['comment_ID' => ${comment}, 'comment_content' => 'Edited']);`,
      `wp_delete_comment(${comment}, true);`,
    ]) {
      expect(await sentPosts(code)).toEqual([{ id, places: [expect.anything()], comments: true }]);
    }
  });

  it("moves with a draft parent's slug", async () => {
    const parent = await create(`'post_type' => 'page', 'post_status' => 'draft', 'post_name' => 'old'`);
    await create(`'post_type' => 'page', 'post_name' => 'child', 'post_parent' => ${parent}`);
    const [child, ...others] = await sentPosts(update(parent, `'post_name' => 'renamed'`));
    expect(each(child, 'link')).toEqual([`${wordpress.url}/old/child/`, `${wordpress.url}/renamed/child/`]);
    expect([others, child.places[0].terms]).toEqual([[], {}]);
  });

  it('is reported with the image that it loses', async () => {
    const draft = await create(`'post_status' => 'draft'`);
    const image = await wordpress.php(`return wp_insert_attachment(['post_title' => 'Image'], false, ${draft});`);
    const id = await create(`'meta_input' => ['_thumbnail_id' => ${image}]`);
    expect(await sentPosts(`wp_delete_attachment(${image}, true);`)).toMatchObject([
      { id: image, places: [{ type: 'attachment' }, null] },
      { id, meta: true },
    ]);
  });

  it('includes what later shutdown hooks write', async () => {
    const id = await create();
    const late = `register_shutdown_function(function () { ${update(id, `'post_title' => 'Late'`)} });`;
    const [post] = await sentPosts(
      `${late} add_action('shutdown', fn () => add_post_meta(${id}, 'late', 1), PHP_INT_MAX);`,
    );
    expect([each(post, 'title'), post.meta]).toEqual([['New', 'Late'], true]);
  });
});

it('sends nothing for what no visitor sees', async () => {
  const id = await create();
  const bodies = await sent(`
    $draft = ${insert(`'post_status' => 'draft', 'meta_input' => ['mood' => 'calm']`)};
    ${update('$draft', `'post_status' => 'private'`)} wp_trash_post($draft); wp_delete_post($draft, true);
    get_default_post_to_edit('post', true); wp_set_post_lock(${id});
    wp_create_post_autosave(['post_ID' => ${id}, 'post_type' => 'post', 'content' => 'Unsaved']);
    wp_spam_comment(wp_insert_comment(['comment_post_ID' => ${id}, 'comment_approved' => 0]));
    WP_Session_Tokens::get_instance(1)->create(time() + 60);
    add_filter('wp_node_options', fn () => ['_transient_a']); set_transient('a', 1);
    WP_Theme_JSON_Resolver::get_user_data_from_wp_global_styles(wp_get_theme(), true); wp_get_custom_css_post();
    WP_Node\\Frontend_Theme_Support::save(['hash' => 'a', 'menus' => ['footer' => 'Footer']]);`);
  expect(bodies).toEqual([]);
});

it('reports a term with its old and new ancestors, and a user', async () => {
  const [from, to] = [await category('From'), await category('To')];
  const id = await category('Moving', from);
  const term = { id, taxonomy: 'category', slug: 'moving', ancestors: [from, to], types: ['post'] };
  expect(
    await sent(`wp_update_term(${id}, 'category', ['parent' => ${to}]); update_user_meta(1, 'description', 'Hi');`),
  ).toEqual([{ terms: [id], users: [1], details: { protocol: 1, posts: [], terms: [term] } }]);
});

it.each([
  ['a deleted term', `wp_delete_term(wp_insert_term('Brief', 'post_tag')['term_id'], 'post_tag');`],
  [
    'a deleted author',
    `$user = wp_create_user('gone', 'x'); ${insert(`'post_author' => $user`)}; wp_delete_user($user, 1);`,
  ],
  ['a menu item', `wp_update_nav_menu_item(wp_get_nav_menus()[0]->term_id, 0, ['menu-item-status' => 'publish']);`],
  ['a widget', `update_option('widget_text', [2 => ['text' => 'Hello']]);`],
  ['a theme mod', `set_theme_mod('accent', 'red');`],
  ['an option', `update_option('date_format', 'Y');`],
  ['an exposed option', `add_filter('wp_node_options', fn () => ['phone']); update_option('phone', '1');`],
  ['an import', `for ($i = 0; $i < 110; $i++) wp_insert_attachment(['post_title' => "Import $i"]);`],
  [
    'a category that permalinks hold',
    `add_filter('pre_option_permalink_structure', fn () => '/%category%/%postname%/'); wp_update_term(1, 'category');`,
  ],
])('purges everything after %s', async (_, code) => {
  expect(await sent(code)).toEqual(ALL);
});

it('purges everything when the plugin is switched off and on, or given another secret', async () => {
  expect(await sent(`deactivate_plugins('wp-node/wp-node.php');`)).toEqual(ALL);
  expect(await sent(`activate_plugin('wp-node/wp-node.php');`)).toEqual(ALL);
  frontend.webhook = new Webhook(new TextEncoder().encode('plain words'), { format: 'raw' });
  expect(await sent(`WP_Node\\Settings::save(['secret' => 'plain words']);`)).toEqual(ALL);
});

describe('a delivery that fails', () => {
  const status = (code, headers) => (response) => response.writeHead(code, headers).end();
  const makeDue = `global $wpdb;
    foreach ($wpdb->get_results("SELECT * FROM $wpdb->options WHERE option_name LIKE 'wp_node_pending%'") as $row) {
      update_option($row->option_name, json_encode(['due' => 0] + json_decode($row->option_value, true)));
    }`;

  it('is merged into the next, under a new id', async () => {
    const id = await create();
    frontend.answer = status(503);
    await sent(update(id, `'post_title' => 'Second'`));
    await sent(update(id, `'post_title' => 'Third'`));
    expect(await pending()).toHaveLength(1);
    frontend.answer = accept;
    const [post] = await sentPosts(`wp_trash_post(${id});`);
    expect(each(post, 'title')).toEqual(['New', 'Second', 'Third', null]);
    expect(new Set(frontend.ids).size).toBe(frontend.ids.length);
    expect(await pending()).toEqual([]);
  });

  it.each([
    ['a redirect', 'any request once due', status(307, { location: '/_wp-node/purge' }), makeDue],
    ['a holding page', 'cron', status(200, { 'content-type': 'text/html' }), `do_action('wp_node_retry');`],
  ])('by %s is retried by %s', async (_failure, _retrier, answer, retry) => {
    frontend.answer = answer;
    const failed = await sent(`${insert()};`);
    frontend.answer = accept;
    expect(await wordpress.php(`return wp_next_scheduled('wp_node_retry') - time();`)).toBeGreaterThan(0);
    expect(failed).toHaveLength(1);
    expect(await sent(retry)).toEqual(failed);
    expect(await wordpress.php(`return wp_next_scheduled('wp_node_retry');`)).toBe(false);
  });

  it('holds the request for less than a second', async () => {
    const held = {};
    frontend.answer = () => {
      held.since = performance.now();
    };
    await sent(`${insert()};`);
    expect(performance.now() - held.since).toBeLessThan(1000);
    expect(await pending()).toHaveLength(1);
  });

  it('survives a request that dies before sending it', async () => {
    const die = `add_filter('pre_http_request', function () { exit; });`;
    expect(await sent(`${die} update_user_meta(1, 'nickname', 'Boss');`)).toEqual([]);
    expect(await sent(makeDue)).toMatchObject([{ users: [1] }]);
  });

  it('becomes a purge of everything if its body is refused', async () => {
    frontend.answer = status(400);
    await sent(`${insert()};`);
    frontend.answer = accept;
    expect(await sent(makeDue)).toEqual(ALL);
  });

  it.each([
    'not JSON',
    '{"version":2}',
    '{"version":1,"since":1,"attempts":1,"due":1,"changes":{"all":false,"posts":[3]}}',
  ])('becomes a purge of everything if its row reads %s', async (row) => {
    expect(await sent(`add_option('wp_node_pending_damaged', '${row}');`)).toEqual(ALL);
  });

  it('is not kept without a frontend', async () => {
    await connect(wordpress, '');
    await create();
    expect(await pending()).toEqual([]);
  });
});
