import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { useConnectedWordPress } from '../support/connected.ts';
import { SECRET } from '../support/frontend.ts';
import { composer } from '../support/theme.ts';
import { proxyTo } from '../support/wordpress.ts';

const wordpress = useConnectedWordPress();
const view = (source, more = {}) => wordpress.frontend({ 'views/index.njk': source, ...more });
const publish = (slug, content, more = '') =>
  wordpress.php(`return wp_insert_post(wp_slash(['post_title' => '${slug}', 'post_status' => 'publish', ${more}
    'post_content' => base64_decode('${btoa(content)}')]));`);

beforeAll(() =>
  wordpress
    .writeFile(
      'wp-content/mu-plugins/other-plugin.php',
      `<?php
    add_action('init', function () {
      register_post_type('hut', ['public' => true, 'label' => 'Huts', 'has_archive' => true]);
      add_rewrite_rule('^shortcut/?$', 'index.php?pagename=guides', 'top');
    });
    add_action('pre_get_posts', fn ($query) => $query->is_main_query() && $query->is_tag() && $query->set('order', 'ASC'));
    add_shortcode('where', fn () => (is_singular() ? 'alone' : 'listed') . (in_the_loop() ? ' in the loop' : ''));
    add_action('wp_head', fn () => printf(
      '<meta property="og:url" content="%s"><script type="application/ld+json">%s</script>',
      get_permalink(), json_encode(['@id' => get_permalink() . '#page', 'image' => content_url('a.png'), 'name' => '</script>'])
    ));`,
    )
    .then(() => wordpress.php(`delete_option('rewrite_rules');`)),
);

describe('WordPress resolves the address', () => {
  it("follows other plugins' rewrites and queries, and serves types that are not in REST", async () => {
    await publish('bothy', 'A roof.', `'post_type' => 'hut',`);
    const site = await view('{{ posts | join(",", "post_name") }}|{{ posts[0].post_date < posts[1].post_date }}');
    expect(await site.text('/shortcut/')).toBe('guides|false');
    expect(await site.text('/hut/bothy/')).toBe('bothy|false');
    expect(await site.text('/tag/dawn/')).toMatch(/\|true$/);
  });

  it("renders content within the page's query, and for a list only if it is printed", async () => {
    await publish('where', '[where]');
    const proxy = await proxyTo(wordpress.url);
    const theme = { 'views/index.njk': '{{ the_content() }}', 'views/search.njk': '{{ the_title() }}' };
    const site = await wordpress.frontend(theme, { url: proxy.url });
    // The first page also reads WordPress's stylesheet.
    await site.get('/nothing/');
    const requestsFor = async (path) => {
      proxy.requests.length = 0;
      return [await site.text(path), proxy.requests.length];
    };
    expect(await requestsFor('/where/')).toEqual(['alone in the loop', 1]);
    expect(await requestsFor('/category/uncategorized/')).toEqual(['listed in the loop', 2]);
    expect(await requestsFor('/?s=where+%5Bwhere')).toEqual(['where', 1]);
  });
});

describe('what REST hides', () => {
  it('gives a featured image that was first uploaded to a draft', async () => {
    await wordpress.php(`wp_update_post(['ID' => 6, 'post_parent' => 41]); set_post_thumbnail(9, 6);`);
    expect(
      await (await view('{{ get_the_post_thumbnail_url() }} {{ wp_get_attachment_url(6) }}')).text('/about/'),
    ).toMatch(/sea-mist.* .*sea-mist/);
  });

  it("speaks the site's language, months that decline included", async () => {
    await wordpress.writeFile(
      'wp-content/mu-plugins/language.php',
      `<?php if (get_option('pretend_language')) {
        $words = ['off|decline months names: on or off' => 'on', 'February|genitive' => 'lutego', 'February|' => 'Luty', 'Next &raquo;|' => 'Dalej'];
        add_filter('gettext', fn ($said, $text) => $words["$text|"] ?? $said, 10, 2);
        add_filter('gettext_with_context', fn ($said, $text, $context) => $words["$text|$context"] ?? $said, 10, 3);
      }`,
    );
    await wordpress.php(`update_option('pretend_language', 1);`);
    onTestFinished(() => wordpress.php(`delete_option('pretend_language');`));
    const formats = ['j F Y', 'F jS, Y', 'F Y'];
    const php = await wordpress.php(
      `return array_map(fn ($format) => get_the_date($format, 22), ${JSON.stringify(formats)});`,
    );
    const site = await view(
      `{% for format in ${JSON.stringify(formats)} %}{{ get_the_date(format, 22) }}|{% endfor %}{{ paginate_links() }}`,
    );
    expect(php).toEqual(['15 lutego 2025', '15 lutego, 2025', 'Luty 2025']);
    expect((await site.text('/')).split('|')).toEqual([...php, expect.stringContaining('>Dalej<')]);
  });

  it('runs meta queries', async () => {
    const site =
      await view(`{{ get_posts(post_type="trail", orderby="meta_value_num", meta_key="distance", fields="ids", meta_query=[
      { relation: "OR" }, { key: "distance", value: 14.5, type: "DECIMAL(4,1)" }, { key: "distance", value: "none" }]) }}`);
    expect(await site.text('/')).toBe('44');
  });

  it("puts other plugins' addresses on the frontend, with one title and the styles of blocks", async () => {
    await publish(
      'grid',
      '<!-- wp:group {"layout":{"type":"grid","columnCount":3}} --><div class="wp-block-group"></div><!-- /wp:group -->',
    );
    const site = await view('{{ wp_head() }}{{ the_content() }}{{ wp_footer() }}');
    const [single, list] = [await site.text('/grid/'), await site.text('/category/uncategorized/')];
    const own = `${wordpress.frontendUrl}/grid/`;
    expect(single).toContain(`<link rel="canonical" href="${own}"`);
    expect(single).toContain(`content="${own}"`);
    const graph = JSON.parse(/ld\+json[^>]*>(.*?)<\/script>/.exec(single)[1]);
    expect(graph).toEqual({
      '@id': `${own}#page`,
      image: `${wordpress.frontendUrl}/wp-content/a.png`,
      name: '</script>',
    });
    expect(single.match(/<title>/g)).toHaveLength(1);
    expect(single).not.toMatch(/wp-json|\/themes\//);
    for (const html of [single, list]) {
      const name = /class="[^"]*(wp-container-[\w-]+)/.exec(html)[1];
      expect(html).toContain(`.${name}{grid-template-columns:repeat(3`);
      expect(html).toMatch(/<style id=.wp-block-library-css.*--wp--preset--color--vivid-red/s);
    }
  });
});

it('offers menus, sidebars, image sizes and templates in wp-admin, and keeps widgets fresh', async () => {
  const site = await view('{{ is_active_sidebar("aside") }} {{ dynamic_sidebar("aside") }}', {
    'theme.ts': `export default { menus: { legal: 'Legal' }, sidebars: { aside: 'Aside' }, imageSizes: { card: { width: 40, height: 30 } } };`,
    'views/templates/bare.njk': '{# Template Name: Bare\nTemplate Post Type: page, post #}bare',
  });
  const offered =
    await wordpress.php(`return [get_registered_nav_menus()['legal'], is_registered_sidebar('aside'), has_image_size('card'),
    wp_get_theme()->get_page_templates(null, 'post')];`);
  expect(offered).toEqual(['Legal', true, true, { 'templates/bare.php': 'Bare' }]);
  expect(await site.text('/about/')).toBe('false');

  await wordpress.php(`update_option('widget_block', [2 => ['content' => '<!-- wp:latest-posts /-->']]);
    wp_set_sidebars_widgets(['aside' => ['block-2']]); update_post_meta(10, '_wp_page_template', 'templates/bare.php');`);
  expect([await site.text('/about/'), await site.text('/guides/')]).toEqual([
    expect.stringMatching(/^true .*href="\/grid\/"/s),
    'bare',
  ]);
  await publish('newest', '');
  expect(await site.text('/about/')).toContain('href="/newest/"');
});

it('renders blocks by their views, nested and in synced patterns, and never runs content as a template', async () => {
  const quote = (inner, attributes = '') =>
    `<!-- wp:quote ${attributes}--><blockquote class="wp-block-quote">${inner}</blockquote><!-- /wp:quote -->`;
  const text = (words) => `<!-- wp:paragraph --><p>${words}</p><!-- /wp:paragraph -->`;
  const pattern = await publish('pattern', quote(text('synced')), `'post_type' => 'wp_block',`);
  await publish(
    'quotes',
    `${quote(quote(text('{{ 6 * 7 }}')), '{"align":"wide"} ')}<!-- wp:block {"ref":${pattern}} /-->${text('plain')}`,
  );
  const site = await view('{{ the_content() }}', {
    'views/blocks/core/quote.njk': '[{{ attributes.align }}:{{ slug }}:{{ "<blockquote" in html }}:{{ content }}]',
    'composers/Blocks/Core/Quote.ts': composer('slug() { return this.wp.get_post().post_name; }'),
  });
  const expected = (words) =>
    `[wide:quotes:true:[:quotes:true:<p>{{ 6 * 7 }}</p>]][:quotes:true:<p>${words}</p>]<p>plain</p>`;
  expect(await site.text('/quotes/')).toBe(expected('synced'));
  await wordpress.php(`wp_update_post(['ID' => ${pattern}, 'post_content' => '${quote(text('edited'))}']);`);
  expect(await site.text('/quotes/')).toBe(expected('edited'));
});

it("renders no view but a block's for a mark that an author has typed", async () => {
  const mark = Buffer.from(JSON.stringify(['../private', {}])).toString('base64');
  await publish('typed', `<!--wp-node:${mark}-->Own words<!--/wp-node-->`);
  const site = await view('{{ the_content() | striptags }}', {
    'views/private.njk': 'Private',
    'views/blocks/core/quote.njk': '',
  });
  expect(await site.text('/typed/')).toBe('Own words');
});

describe('the routes', () => {
  async function ask(route, question, secret = SECRET) {
    const q = Buffer.from(JSON.stringify(question)).toString('base64url');
    const response = await fetch(`${wordpress.url}/?rest_route=/wp-node/v1/${route}&q=${q}`, {
      headers: { 'x-wp-node-secret': secret },
    });
    return { status: response.status, text: await response.text() };
  }

  it.each(['site', 'posts', 'adjacent', 'terms', 'users', 'comments', 'menu', 'query'])(
    '/%s needs the secret',
    async (route) => {
      expect([(await ask(route, {}, '')).status, (await ask(route, {}, 'wrong')).status]).toEqual([401, 401]);
    },
  );

  it("give nothing that a visitor's page could not show", async () => {
    const secrets = await wordpress.php(`
      foreach ([41, 42, 43, 20] as $id) {
        wp_update_post(['ID' => $id, 'post_content' => 'HIDDEN', 'post_excerpt' => 'HIDDEN'] + ($id === 20 ? [] : ['post_title' => 'HIDDEN']));
        update_post_meta($id, 'note', 'HIDDEN');
        wp_insert_comment(['comment_post_ID' => $id, 'comment_content' => 'HIDDEN', 'comment_author' => 'HIDDEN', 'comment_approved' => 1]);
        wp_update_nav_menu_item(wp_get_nav_menu_object('Main')->term_id, 0,
          ['menu-item-type' => 'post_type', 'menu-item-object' => 'post', 'menu-item-object-id' => $id, 'menu-item-status' => 'publish']);
      }
      update_post_meta(23, '_internal', 'HIDDEN');
      update_post_meta(23, 'related', [get_post(42), get_userdata(1)]);
      wp_insert_comment(['comment_post_ID' => 23, 'comment_author_email' => 'HIDDEN@example.com', 'comment_approved' => 1]);
      return ['menu' => wp_get_nav_menu_object('Main')->term_id, 'words' => [get_option('admin_email'), get_userdata(1)->user_pass]];`);
    const ids = [20, 23, 41, 42, 43];
    const answers = await Promise.all([
      ask('site', {}),
      ask('posts', {
        types: ['post', 'revision', 'nav_menu_item'],
        ids,
        post_status: 'any',
        meta: { post_status: 'any' },
      }),
      ask('posts', { types: ['post'], ids }),
      ask('users', { ids: [1, 2] }),
      ask('comments', {}),
      ask('menu', { id: secrets.menu }),
      ask('query', { address: '/', ids, whole: true }),
      ...['/where-the-bilberries-are/', '/where-the-hut-key-is-kept/', '/?p=41&preview=true', '/?s=HID'].map(
        (address) => ask('query', { address }),
      ),
      ...ids.map((post) => ask('comments', { post })),
    ]);
    expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200]));
    const all = answers.map(({ text }) => text.replaceAll('\\/', '/')).join();
    expect(all).toContain('taking-a-bearing');
    for (const word of ['HIDDEN', '"secret"', SECRET, ...secrets.words]) expect(all).not.toContain(word);
  });
});

it('notices the plugin being switched off and on, with or without being told', async () => {
  const purges = [];
  const theme = {
    'views/index.njk': '{{ has_nav_menu("primary") }}',
    'theme.ts': `export default { boot({ services }) { this.purges = services.purges; }, onPurge(keys) { this.purges.push(keys); } };`,
  };
  const site = await wordpress.frontend(theme, { services: { purges } });
  const set = (plugins) =>
    wordpress.php(
      `remove_all_filters('query'); global $wpdb; $wpdb->update($wpdb->options, ['option_value' => serialize(${plugins})], ['option_name' => 'active_plugins']);`,
    );
  onTestFinished(() => set(`['wp-node/wp-node.php']`));
  expect(await site.text('/about/')).toBe('true');
  await wordpress.php(`deactivate_plugins('wp-node/wp-node.php');`);
  expect(await site.text('/about/')).toBe('false');
  await wordpress.php(`activate_plugin('wp-node/wp-node.php');`);
  expect(await site.text('/about/')).toBe('true');

  await set('[]');
  purges.length = 0;
  expect(await site.get('/guides/')).toMatchObject({ status: 200, text: 'false' });
  await set(`['wp-node/wp-node.php']`);
  expect(JSON.parse(await site.text('/_wp-node/health')).plugin).toBe(true);
  expect(await site.text('/guides/')).toBe('true');
  expect(purges).toEqual([['all'], ['all']]);
});

it('serves without a plugin of a release that it cannot talk to', async () => {
  const proxy = await proxyTo(wordpress.url, ({ url }, response, pass) =>
    url.includes('wp-node/v1')
      ? response.end('{"plugin":{"version":"9.0.0","protocol":3,"oldestProtocol":2}}')
      : pass(),
  );
  const site = await wordpress.frontend(
    { 'views/index.njk': '{{ the_title() }} {{ has_nav_menu("primary") }}' },
    { url: proxy.url },
  );
  expect(await site.text('/about/')).toBe('About false');
});
