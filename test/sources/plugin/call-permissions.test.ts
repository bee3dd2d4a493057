import { beforeAll, describe, expect, it } from 'vitest';
import { useConnectedWordPress } from '../../support/connected.ts';
import { standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { renderAt } from '../../support/views.ts';
import { publish } from '../../support/visitors.ts';

const wordpress = useConnectedWordPress();
usePlainTheme(wordpress);
const render = (view) => renderAt(wordpress, view);
const ids = {};

beforeAll(async () => {
  await wordpress.writeFile(
    'wp-content/mu-plugins/private.php',
    `<?php
    add_action('init', function () {
      register_post_type('coupon', ['public' => false, 'exclude_from_search' => false]);
      register_taxonomy('status', 'post', ['public' => false]);
    });
    function leave_mark() { update_option('mark', 'ran'); return 'ran'; }`,
  );
  const add = async (fields) =>
    (await publish(wordpress, { post_title: 'SECRET', post_content: 'SECRET', ...fields })).id;
  ids.draft = await add({ post_status: 'draft' });
  ids.coupon = await add({ post_type: 'coupon' });
  ids.style = await add({ post_type: 'wp_block', post_status: 'draft' });
  ids.reader = await wordpress.php(`return wp_insert_user(['user_login' => 'reader', 'user_pass' => 'pass']);`);
  ids.locked = await add({ post_title: 'Locked', post_password: 'SECRET' });
  ids.term = await wordpress.php(`update_option('api_key', 'SECRET'); set_transient('token', 'SECRET');
    return (int) wp_set_object_terms(${ids.locked}, 'SECRET', 'status')[0];`);
});

const withIds = (view) => view.replace(/\$(\w+)/g, (_, name) => ids[name]);

describe('with the default permissions', () => {
  it.each([
    ['php("leave_mark")', "add_filter( 'wp_node_functions', fn( $names ) => array( ...$names, 'leave_mark' ) );"],
    ['do_action("init")', 'wp_node_hooks'],
    ['php("get_option", "api_key")', 'wp_node_options'],
    ['php("get_bloginfo", "admin_email")', 'wp_node_options'],
    ['WP_Query(post_type="Coupon")', 'wp_node_post_types'],
    ['WP_Query(post_status="draft")', 'only for published posts'],
    ['php("system", "true")', "PHP's own functions"],
    ['php("wp_nav_menu", { walker: "leave_mark" })', 'argument walker'],
    ['wp_tag_cloud("topic_count_text_callback=leave_mark")', 'argument topic_count_text_callback'],
    ['wp_kses("<a b=c>", { a: { b: { value_callback: "leave_mark" } } })', 'argument value_callback'],
    ['php("wp_list_pages", { post_type: "coupon" })', 'argument post_type'],
    ['php("get_the_term_list", $locked, "status")', 'argument taxonomy'],
    ['php("get_term_link", $term)', 'argument term'],
    ['php("wp_list_categories", { taxonomy: "" })', 'argument taxonomy'],
    ['the_widget("WP_Widget_RSS")', 'wp_node_functions'],
  ])('%s is refused, with the cure', async (call, cure) => {
    const page = await render(withIds(`{{ ${call} }}`));
    expect([page.slice(0, 3), page]).toEqual(['500', expect.stringContaining(cure)]);
    expect(await wordpress.php(`return get_option('mark');`)).toBe(false);
  });

  it.each([
    ['php("get_the_title", $draft)', 'false'],
    ['php("get_the_title", $coupon)', 'false'],
    ['php("get_the_title", $style)', 'false'],
    ['php("the_title_attribute", "post=$draft")', 'false'],
    ['php("count_user_posts", $reader)', 'false'],
    ['php("url_to_postid", "/?p=$draft") ~ (php("url_to_postid", get_permalink()) == post.ID)', '0true'],
    ['WP_Query({ has_password: true, ignore_sticky_posts: true, title: "Locked" }).post_count', '1'],
    ['get_transient("token")', 'false'],
    ['WP_Query({ p: $draft }).post_count', '0'],
    ['WP_Query({ s: "SECRET", posts_per_page: 1, suppress_filters: true }).max_num_pages', '0'],
    ['WP_Query({ p: $locked, post_password: "wrong" }).post_count', '1'],
    ['"SECRET" in (WP_Query({ p: $locked }) | dump)', 'false'],
    ['"SECRET" in php("get_the_content", null, false, $locked)', 'false'],
    [
      '"page_item" in (php("wp_nav_menu", { menu: "none", theme_location: "none", fallback_cb: "leave_mark" }) | string)',
      'true',
    ],
  ])('%s is %s', async (call, expected) => {
    expect(await render(withIds(`{{ ${call} }}`))).toBe(expected);
    expect(await wordpress.php(`return get_option('mark');`)).toBe(false);
  });

  it("has no name that WordPress lacks among its own functions, and none of PHP's", async () => {
    const states =
      await wordpress.php(`$names = preg_grep('/^(yoast|rank_math|aioseo|seopress|bcn|pll|trp|wc|woocommerce)_|woocommerce|^is_(shop|product|cart|checkout|account)|product/',
      WP_Node\\Default_Permissions::functions(), PREG_GREP_INVERT);
      return array_map([WP_Node\\Call_Permissions::class, 'of_function'], array_combine($names, $names));`);
    expect(Object.keys(states).length).toBeGreaterThan(150);
    expect(Object.entries(states).filter(([, state]) => state !== 'default')).toEqual([]);
  });
});

describe('a site that allows every name', () => {
  const allowAll = (php = '') => standIn(wordpress, `add_filter('wp_node_functions', fn () => ['*']); ${php}`);

  it.each([
    ['php("strrev", "a")', "PHP's own functions"],
    ['php("GET_OPTION", "api_key")', 'no such function'],
  ])('still refuses %s', async (call, reason) => {
    await allowAll();
    expect(await render(`{{ ${call} }}`)).toContain(reason);
  });

  it('gets no draft, password or e-mail address in a result, and no object into an argument', async () => {
    await allowAll(`function everything() { return [get_post(${ids.draft}), get_post(${ids.locked}), get_userdata(1), get_userdata(1)->data]; }
      function types_of(...$args) { return array_map('gettype', $args); }`);
    const all = await render('{{ everything() | length }} {{ everything() | dump }}');
    expect(all).toMatch(/^3 .*Locked/s);
    expect(all).not.toMatch(/SECRET|@|\$P\$|\$wp\$/);
    expect(await render(`{{ types_of({ "$wp": "post", id: ${ids.draft} }, 'O:8:"stdClass":0:{}') }}`)).toBe(
      'array,string',
    );
  });
});

describe('the settings page', () => {
  async function logIn(log, pwd) {
    const body = new URLSearchParams({ log, pwd });
    const { headers } = await fetch(`${wordpress.url}/wp-login.php`, { method: 'POST', body, redirect: 'manual' });
    return {
      cookie: headers
        .getSetCookie()
        .map((line) => line.split(';')[0])
        .join('; '),
    };
  }

  it('lists a refusal, which an administrator can allow and withdraw, and an editor cannot', async () => {
    await standIn(wordpress, `function motto() { return 'Onwards'; }`);
    await wordpress.php(`wp_insert_user(['user_login' => 'ed', 'user_pass' => 'pass', 'role' => 'editor']);`);
    const site = await wordpress.frontend({ 'views/index.njk': '{{ motto() }}' });
    const status = async () => (await site.get('/about/')).status;
    const admin = await logIn(wordpress.admin.username, wordpress.admin.password);
    const press = async (headers, changes) => {
      const page = await (
        await fetch(`${wordpress.url}/wp-admin/options-general.php?page=wp-node`, { headers: admin })
      ).text();
      const form = /<code>motto<\/code>.*?<\/form>/.exec(page)[0];
      const fields = Object.fromEntries([...form.matchAll(/name="(\w+)" value="(.*?)"/g)].map(([, ...pair]) => pair));
      const body = new URLSearchParams({ ...fields, ...changes });
      return (await fetch(`${wordpress.url}/wp-admin/admin-post.php`, { method: 'POST', headers, body })).status;
    };

    expect(await status()).toBe(500);
    expect([await press(await logIn('ed', 'pass')), await press(admin, { _wpnonce: 'x' }), await status()]).toEqual([
      403, 403, 500,
    ]);
    await press(admin, { name: '*' });
    expect(await status()).toBe(500);
    await press(admin);
    expect(await site.text('/about/')).toBe('Onwards');
    await press(admin);
    await expect.poll(status).toBe(500);
  });
});
