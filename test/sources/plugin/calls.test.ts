import { beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { useConnectedWordPress } from '../../support/connected.ts';
import { SECRET } from '../../support/frontend.ts';
import { lockstepTo } from '../../support/round-trips.ts';
import { standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { composer, writeFolder } from '../../support/theme.ts';
import { renderAt } from '../../support/views.ts';
import { publish, submit } from '../../support/visitors.ts';
import { proxyTo } from '../../support/wordpress.ts';

const wordpress = useConnectedWordPress();
const club = usePlainTheme(wordpress);
const render = (view, options) => renderAt(wordpress, view, options);

const SHOP = `<?php
  add_filter('wp_node_functions', fn ($names) => [...$names, 'shop_*']);
  add_filter('wp_node_hooks', fn ($names) => [...$names, 'shop_*']);
  function shop_print($text) { echo "<b>$text</b>"; return 'unused'; }
  function shop_echo($value) { return $value; }
  function shop_class($value) { return get_class($value); }
  function shop_title() { return get_the_title() . (is_user_logged_in() ? ' for a user' : '') . (is_page() ? ' on a page' : ''); }
  function shop_link() { echo '<a href="', home_url('/club/'), '">x</a>'; }
  function shop_phone() { return get_option('shop_phone'); }
  function shop_error() { return new WP_Error('sold_out', 'Sold out'); }
  function shop_throw() { ob_start(); echo 'half'; throw new LogicException('No stock'); }
  function shop_crash() { trigger_error('Out of memory', E_USER_ERROR); }
  function shop_exit() { exit; }
  function shop_count($label) { static $times = 0; return $label . ++$times; }
  function shop_map() { wp_enqueue_script('map', 'https://maps.example/map.js', [], null, true); }
  function shop_dialog($text) { add_action('wp_footer', fn () => print "<dialog>$text</dialog>"); }
  function shop_posted($label) { return $label . ' ' . ($_POST['field'] ?? 'nothing'); }
  add_action('shop_notice', fn ($text) => print "<i>$text</i>");
  add_filter('shop_price', fn ($price, $unit) => "<$price $unit>", 10, 2);
  add_shortcode('shop', fn ($given) => "<u>$given[name]</u>");
  add_action('wp_body_open', function () { static $times = 0; echo $times++ ? '' : '<noscript>once</noscript>'; });`;

beforeAll(() => wordpress.writeFile('wp-content/mu-plugins/shop.php', SHOP));

describe('a view calls PHP', () => {
  it.each([
    ['{{ php("shop_print", "New") }} {{ shop_print("Hot") }}', '<b>New</b> <b>Hot</b>'],
    ['{{ shop_echo("<b>") }}', '&lt;b&gt;'],
    ['{{ shop_echo({ a: [1, true, null] }) | dump | safe }}', '{"a":[1,true,null]}'],
    [
      '{{ shop_title() }}|{% for post in get_posts(name="club") %}{{ shop_title() }}{% endfor %}',
      'About on a page|Club on a page',
    ],
    [
      '{{ shop_class(post) }} {{ shop_class(get_term(1)) }} {{ shop_class(get_userdata(1)) }}',
      'WP_Post WP_Term WP_User',
    ],
    ['{{ shop_echo([post])[0].permalink() }}', 'http://frontend.test/about/'],
    ['{{ get_home_url() }}/club/ {{ get_home_url(null, "/") }}', 'http://frontend.test/club/ http://frontend.test/'],
    ['{{ shop_link() }}', '<a href="http://frontend.test/club/">x</a>'],
    [
      '{{ is_wp_error(shop_error()) }} {{ shop_error().get_error_code() }} {{ is_wp_error(post) }}',
      'true sold_out false',
    ],
    ['{{ do_action("shop_notice", "Closed") }}{{ do_action("no_callbacks") }}', '<i>Closed</i>'],
    [
      '{{ apply_filters("shop_price", 3, "kg") }} {{ apply_filters("no_callbacks", post).ID === post.ID }}',
      '&lt;3 kg&gt; true',
    ],
    ['{{ do_shortcode("[shop name=Tea]") }}', '<u>Tea</u>'],
    ['{{ wp_body_open() }}', '<noscript>once</noscript>'],
    ['{{ wp_kses_post("<b onclick=x>a</b><script>") }}{{ wp_kses("<b><i>c</i></b>", { i: {} }) }}', '<b>a</b><i>c</i>'],
    ['{{ get_theme_mod("unset", "plain") }} {{ post_type_supports("post", "comments") }}', 'plain true'],
    ['{{ sanitize_title("callback=1") }} {{ php("get_the_title") }}', 'callback1 About'],
    [
      '{% set found = WP_Query({ title: "Club", post_type: "any", ignore_sticky_posts: true }) %}{{ found.found_posts }} {{ found.posts[0].title() }}',
      '1 Club',
    ],
    ['{{ get_posts({ title: "Club" })[0].title() }}', 'Club'],
  ])('%s', async (view, expected) => {
    const site = await wordpress.frontend({ 'views/index.njk': view }, { publicUrl: 'http://frontend.test' });
    expect(await site.text('/about/')).toBe(expected);
  });

  it('and the page gets what the call enqueued, once, also from a cached fragment and on a route', async () => {
    const site = await wordpress.frontend({
      'views/index.njk':
        '<body>{% cache "map" %}{{ shop_map() }}{% endcache %}{{ shop_map() }}{{ wp_footer() }}</body>',
      'views/page.njk': '<body>{% cache "map" %}{{ shop_map() }}{% endcache %}</body>',
      'providers/routes.ts': `export default { boot(app) { app.routes.get('/map', ({ app }) => app.views.make('page')); } };`,
    });
    for (const path of ['/club/', '/about/', '/guides/', '/map']) {
      expect((await site.text(path)).match(/maps\.example/g), path).toHaveLength(1);
    }
  });

  it('and the result is cached until what it read changes', async () => {
    await wordpress.php(`update_option('shop_phone', '100');`);
    const site = await wordpress.frontend({ 'views/index.njk': '{{ shop_phone() }}' });
    expect([await site.text('/about/'), (await site.get('/about/')).hit]).toEqual(['100', true]);
    await wordpress.php(`update_option('shop_phone', '200');`);
    await expect.poll(() => site.text('/about/')).toBe('200');
  });

  it('and a cached composer can keep an error', async () => {
    const files = {
      'composers/Index.ts': composer(`static cache = true; result() { return this.wp.php('shop_error'); }`),
    };
    expect(await render('{{ is_wp_error(result) }} {{ result }}', { files })).toBe('true Sold out');
  });

  it("and other plugins' filters reach its menus", async () => {
    await wordpress.php(`$menu = wp_create_nav_menu('Calls');
      $add = fn ($title, $more) => wp_update_nav_menu_item($menu, 0, $more + ['menu-item-title' => $title, 'menu-item-status' => 'publish']);
      $add('Club', ['menu-item-type' => 'post_type', 'menu-item-object' => 'post', 'menu-item-object-id' => ${club.id},
        'menu-item-parent-id' => $add('Top', ['menu-item-url' => '/top/'])]);
      set_theme_mod('nav_menu_locations', ['primary' => $menu]);`);
    const tree =
      '{% set top = menu_tree("primary")[0] %}{{ top.title }} {{ top.ancestor }} {{ top.children[0].current }}';
    expect(await render(tree, { path: '/club/' })).toBe('Top true true');
    await standIn(
      wordpress,
      `add_filter('wp_nav_menu_objects', function ($items) { $items[1]->title .= '!'; return $items; });`,
    );
    expect(await render(tree, { path: '/club/' })).toBe('Top! true true');
    expect(await render('{{ wp_nav_menu(theme_location="primary") }}')).toContain('>Top!</a>');
  });
});

describe('a call that fails', () => {
  it.each([
    ['shop_throw', 'LogicException: No stock'],
    ['shop_crash', 'fatal error: Out of memory'],
    ['shop_exit', 'ended the request'],
  ])("%s names the function and the view's line, and spoils no other call", async (name, reason) => {
    const error = await render(`\n{{ ${name}() }}`);
    expect(error).toMatch(new RegExp(`^500 .*index.njk:2.*${name}\\(\\) failed.*${reason}`, 's'));
    const all = composer(`async all() {
      const calls = [this.wp.php('shop_echo', 1), this.wp.php('${name}'), this.wp.php('shop_print', 2)];
      return (await Promise.allSettled(calls)).map((call) => call.value ?? call.reason.name).join();
    }`);
    expect(await render('{{ all | safe }}', { files: { 'composers/Index.ts': all } })).toBe('1,PhpError,<b>2</b>');
  });

  it('says so if WordPress has no such function either', async () => {
    expect(await render('{{ no_such_function() }}')).toContain('not defined in the theme or in WordPress');
  });
});

it('sends ten calls of a layout and one of each card together, in the second round trip', async () => {
  const proxy = await lockstepTo(wordpress.url);
  const theme = {
    'views/index.njk': `{% for n in range(10) %}{{ shop_echo(n) }}{% endfor %}{{ wp_body_open() }}
      {% for post in posts %}{% include "card" %}{% endfor %}`,
    'views/card.njk': '[{{ shop_title() }}{{ shop_echo(post.ID) }}]',
  };
  const site = await wordpress.frontend(theme, { url: proxy.url });
  await site.get('/');
  const purposes = async (path) =>
    (await proxy.roundsOf(() => site.get(path))).map((round) => round.map((url) => /visit=(\w+)/.exec(url)?.[1]));
  expect(await purposes('/2001/')).toEqual([['page'], ['calls']]);
  expect(await site.text('/2001/')).toContain(`[Club${club.id}]`);
});

it("is not affected by a call that only the view's previous page made", async () => {
  const site = await wordpress.frontend({ 'views/index.njk': '{{ shop_count(post.post_name) }}' });
  expect([await site.text('/about/'), await site.text('/guides/')]).toEqual(['about1', 'guides1']);
});

it("does not get the footer markup of a call that only the view's previous page made", async () => {
  const site = await wordpress.frontend({
    'views/index.njk': '{{ shop_echo("both") }}{{ shop_dialog("Offer") if is_page("about") }}{{ wp_footer() }}',
  });
  expect(await site.text('/about/')).toContain('Offer');
  expect(await site.text('/guides/')).toMatch(/^both(?!.*Offer)/s);
});

it('runs a call with the form of the visitor that it was made for, on a page that reads a header', async () => {
  const site = await wordpress.frontend({ 'views/index.njk': '{{ shop_posted(request.header("accept-language")) }}' });
  for (const language of ['fr', 'de']) await site.get('/about/', { 'accept-language': language });
  expect((await submit(site, '/about/', { field: 'sent' }, { 'accept-language': 'fr' })).text).toBe('fr sent');
});

describe('a page that is rendered again after a purge', () => {
  const purposesOf = (rounds) => rounds.map((round) => round.map((url) => /visit=(\w+)/.exec(url)?.[1]).sort());

  async function open(view) {
    const proxy = await lockstepTo(wordpress.url);
    const site = await wordpress.frontend({ 'views/index.njk': view }, { url: proxy.url });
    const again = async (path, headers) => {
      await site.app.purge({ tags: [`post:${club.id}`] });
      return purposesOf(await proxy.roundsOf(() => site.get(path, headers)));
    };
    return { site, again };
  }

  it('sends its calls beside its visit', async () => {
    const { site, again } = await open('{{ shop_title() }}{{ shop_map() }}{{ wp_footer() }}');
    const first = await site.text('/club/');
    expect(await again('/club/')).toEqual([['calls', 'page']]);
    expect(await site.text('/club/')).toBe(first);
    expect(first).toMatch(/^Club.*map\.js/s);
  });

  it('waits for the visit if its URL has a query string, which may do something', async () => {
    const { site, again } = await open('{{ shop_title() }}');
    await site.get('/club/?add=1');
    expect(await again('/club/?add=1')).toEqual([['page'], ['calls']]);
  });

  it('asks for a call that is new, and stops sending one that is gone', async () => {
    const { site, again } = await open('{{ shop_echo(post.menu_order) if post.menu_order else "none" }}');
    const reorder = (order) => wordpress.php(`wp_update_post(['ID' => ${club.id}, 'menu_order' => ${order}]);`);
    for (const [order, text] of [
      [1, '1'],
      [2, '2'],
      [0, 'none'],
    ]) {
      await reorder(order);
      await expect.poll(() => site.text('/club/')).toBe(text);
    }
    expect(await again('/club/')).toEqual([['page']]);
  });

  it('numbers its calls as one request would, if only some of them are new', async () => {
    const { site } = await open('{{ shop_count("a") }} {{ shop_count(post.menu_order) }}');
    expect(await site.text('/club/')).toBe('a1 02');
    await wordpress.php(`wp_update_post(['ID' => ${club.id}, 'menu_order' => 7]);`);
    await expect.poll(() => site.text('/club/')).toBe('a1 72');
  });

  it('does not use a result that a purge has overtaken', async () => {
    const proxy = await proxyTo(wordpress.url);
    const site = await wordpress.frontend({ 'views/index.njk': '{{ shop_phone() }}' }, { url: proxy.url });
    await wordpress.php(`update_option('shop_phone', 'old');`);
    expect(await site.text('/club/')).toBe('old');
    await site.app.purge({ tags: [`post:${club.id}`] });

    // The visit is held until the early call has been answered, and the option has then been changed.
    const changed = new Promise((resolve) => {
      proxy.intercept = (request, response, pass) => {
        if (request.url.includes('visit=page')) return changed.then(pass);
        if (request.url.includes('visit=calls')) response.on('close', resolve);
        pass();
      };
    }).then(() => wordpress.php(`update_option('shop_phone', 'new');`));
    expect(await site.text('/club/')).toBe('new');
  });
});

describe("does not send one visitor's call with another's page", () => {
  const END = '{{ shop_echo("other") }}{{ wp_footer() }}';

  it('if it has the text of a post that they unlocked', async () => {
    const { path } = await publish(wordpress, { post_title: 'Locked', post_content: 'Hidden', post_password: 'key' });
    const site = await wordpress.frontend({
      'views/index.njk': `{% if not post_password_required() %}{{ shop_dialog(get_the_content() | striptags) }}{% endif %}${END}`,
    });
    const [cookie] = (await submit(site, path, { post_password: 'key' })).headers.get('set-cookie').split(';');
    expect(await site.text(path, { cookie })).toContain('<dialog>Hidden');
    expect(await site.text(path)).not.toContain('Hidden');
  });

  it('if it has text from their URL', async () => {
    const site = await wordpress.frontend({
      'views/index.njk': `{% if is_search() %}{{ shop_dialog(get_search_query()) }}{% endif %}${END}`,
    });
    expect(await site.text('/?s=Lovelace')).toContain('<dialog>Lovelace');
    expect(await site.text('/guides/')).not.toContain('Lovelace');
  });

  it('if it has their cookie', async () => {
    const site = await wordpress.frontend({
      'views/index.njk': `{% if request.cookie("name") %}{{ shop_dialog(request.cookie("name")) }}{% endif %}${END}`,
    });
    expect(await site.text('/about/', { cookie: 'name=Lovelace' })).toContain('<dialog>Lovelace');
    expect(await site.text('/guides/')).not.toContain('Lovelace');
    const posted = await submit(site, '/about/', { field: 'value' });
    expect(posted.text).toContain('other');
    expect(posted.text).not.toContain('Lovelace');
  });
});

describe('the commands', () => {
  const run = (args, view) => {
    const theme = writeFolder({ 'views/index.njk': view });
    return runCli([...args, '--theme', theme], { env: { WP_URL: wordpress.url, WP_NODE_SECRET: SECRET } });
  };

  it('check asks WordPress about each function and hook', async () => {
    expect((await run(['check'], '{{ shop_title() }}{{ size_format(3) }}{{ do_action("shop_notice") }}')).code).toBe(0);
    const { code, stdout } = await run(
      ['check'],
      '{{ get_the_titel() }}\n{{ wp_delete_post(1) }}\n{{ php("exec") }}\n{{ do_action("init") }}',
    );
    expect(code).toBe(1);
    expect(stdout.trim().split('\n')).toEqual([
      expect.stringMatching(/:1: get_the_titel\(\).*get_the_title/),
      expect.stringMatching(/:2: .*wp_node_functions.*'wp_delete_post'/),
      expect.stringMatching(/:3: exec\(\) is one of PHP's own/),
      expect.stringMatching(/:4: .*wp_node_hooks.*'init'/),
    ]);
  });

  it('explain lists the calls', async () => {
    const { stdout } = await run(['explain', '/about/'], '{{ shop_title() }}{{ do_action("shop_notice", 1) }}');
    expect(stdout).toMatch(/PHP calls\n.*shop_title\(\)\n.*do_action\("shop_notice"\)/);
  });
});
