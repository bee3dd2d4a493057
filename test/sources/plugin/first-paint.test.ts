import { once } from 'node:events';
import { get } from 'node:http';
import { beforeAll, describe, expect, it } from 'vitest';
import { browserProgram, openTab } from '../../support/browser.ts';
import { serveTheme } from '../../support/cli.ts';
import { useConnectedWordPress } from '../../support/connected.ts';
import { cookieOf, useShop } from '../../support/shop.ts';
import { fromPhp, inLayout, PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { listening, publish, submit } from '../../support/visitors.ts';

const wordpress = useConnectedWordPress();
usePlainTheme(wordpress);
const timesSent = useShop(wordpress);
const FULL_POSTS = { 'views/index.njk': inLayout('{% for post in posts %}{{ the_content() }}{% endfor %}') };
const open = (definition = {}, files = FULL_POSTS) =>
  wordpress.frontend({ ...PLAIN_THEME, ...files, 'theme.ts': `export default ${JSON.stringify(definition)};` });
const headOf = (html) => html.split('</head>')[0];

describe("a page's styles", () => {
  beforeAll(async () => {
    await wordpress.writeFile('wp-content/plugins/map/css/map.css', '.map { background: url(../pin.png) }');
    await wordpress.writeFile(
      'wp-content/mu-plugins/map.php',
      `<?php add_action('init', function () {
        wp_register_style('map', plugins_url('map/css/map.css'));
        register_block_type('acme/map', ['style' => 'map', 'render_callback' => fn () => '<p class="map">']);
      });`,
    );
    await publish(wordpress, {
      post_title: 'route',
      post_content: '<!-- wp:acme/map /--><hr class="wp-block-separator">',
    });
  });

  it.each([
    ['/club/', false],
    ['/route/', true],
    ['/', true],
  ])('at %s are in the head, and are those of its blocks', async (path, hasBlocks) => {
    const html = await (await open()).text(path);
    const head = headOf(html);
    expect([head.includes('.wp-block-separator'), head.includes('map.css')]).toEqual([hasBlocks, hasBlocks]);
    expect(html.split('map.css')).toHaveLength(hasBlocks ? 2 : 1);
    expect(head).toContain('.has-text-align-center');
    expect(html).not.toMatch(/block-library\/style|\.wp-block-rss/);
  });

  it('are all there for a theme that asks, and under a policy against inline styles', async () => {
    expect(await (await open({ styles: { allBlocks: true } })).text('/club/')).toContain('block-library/style');
    await standIn(
      wordpress,
      `add_action('send_headers', fn () => header("Content-Security-Policy: default-src 'self'"));`,
    );
    expect(await (await open()).text('/club/')).toContain('block-library/style');
  });

  it("include a plugin's small file, if the theme asks", async () => {
    await standIn(wordpress, `add_action('wp_enqueue_scripts', fn () => wp_enqueue_style('map'));`);
    const inline = '<style id="map-css">.map { background: url("';
    expect(await (await open({ styles: { inline: 10 } })).text('/club/')).not.toContain(inline);
    expect(await (await open({ styles: { inline: 100 } })).text('/club/')).toContain(
      `${inline}/wp-content/plugins/map/pin.png`,
    );
  });

  it.skipIf(!browserProgram)('give each element the same look as the whole stylesheets do', async () => {
    const lookOf = async (styles) => {
      const tab = await openTab();
      await tab.goto(`${await listening(await open({ styles }))}/?s=e`);
      return tab.$$eval('body [class]', (all) =>
        all.map((element) => {
          const style = getComputedStyle(element);
          return [
            element.className,
            ...['display', 'margin', 'padding', 'border', 'font', 'color', 'flex'].map((name) => style[name]),
          ].join();
        }),
      );
    };
    const whole = await lookOf({ allBlocks: true });
    expect(whole.join()).toMatch(/wp-block-gallery.*wp-block-columns/);
    expect(await lookOf({})).toEqual(whole);
  });
});

it("the theme's theme.json and editor styles reach its pages and the editor, and not the PHP theme's pages", async () => {
  const json = (color) =>
    JSON.stringify({ version: 2, settings: { color: { palette: [{ slug: 'brand', name: 'Brand', color }] } } });
  await wordpress.writeFile('wp-content/themes/plain/theme.json', json('#111111'));
  const site = await open({ editorStyles: ['editor.css'] }, { 'theme.json': json('#222222'), 'public/editor.css': '' });
  expect((await site.text('/club/')).match(/#(?:111111|222222)/g)).toEqual(['#222222']);
  expect((await fromPhp(wordpress, '/club/')).text.match(/#(?:111111|222222)/g)).toEqual(['#111111']);
  const editor = await wordpress.php(`set_current_screen('post'); wp_clean_theme_json_cache();
    return wp_json_encode(get_block_editor_settings([], new WP_Block_Editor_Context()), JSON_UNESCAPED_SLASHES);`);
  expect(editor).toContain('#222222');
  expect(editor).toContain(`${wordpress.frontendUrl}/editor.css?v=`);
  expect(await (await open()).text('/club/')).toContain('#111111');
});

describe('images load as in PHP', () => {
  const loadingOf = (html) =>
    [...html.matchAll(/<img[^>]*>/g)].map(
      ([tag]) => /fetchpriority="(\w+)"/.exec(tag)?.[1] ?? /loading="(\w+)"/.exec(tag)?.[1] ?? 'eager',
    );

  it.each([
    ['/category/walks/', 'large'],
    ['/category/walks/', 'thumbnail'],
    ['/planning-a-first-hill-day/', 'large'],
  ])('at %s, in the size %s', async (path, size) => {
    await standIn(
      wordpress,
      `add_filter('template_include', fn ($template) => str_starts_with($_SERVER['HTTP_USER_AGENT'], 'wp-node') ? $template : __DIR__ . '/parts/list.php');`,
      {
        'list.php': `<?php get_header(); while (have_posts()) { the_post(); the_post_thumbnail('${size}'); if (is_single()) the_content(); } get_footer();`,
      },
    );
    const view = inLayout(
      `{% for post in posts %}{{ the_post_thumbnail("${size}") }}{{ the_content() if is_single() }}{% endfor %}`,
    );
    const expected = loadingOf((await fromPhp(wordpress, path)).text);
    expect(expected.length).toBeGreaterThan(1);
    expect(loadingOf(await (await open({}, { 'views/index.njk': view })).text(path))).toEqual(expected);
  });

  it("unless the theme says how. A lazy one's size is automatic where WordPress has the style for that", async () => {
    const view =
      '<style>img[sizes^="auto," i]{}</style>{{ the_post_thumbnail("large", { loading: "lazy" }) }}{{ the_post_thumbnail("large") }}';
    const html = await (await open({}, { 'views/index.njk': view })).text('/planning-a-first-hill-day/');
    expect([loadingOf(html), html.match(/ sizes="\W*\w+/g)]).toEqual([
      ['lazy', 'high'],
      [' sizes="auto', ' sizes="(max'],
    ]);
  });
});

it('a browser may prefetch a shared page, and nothing that is personal or may act', async () => {
  await publish(wordpress, { post_title: 'locked', post_password: 'key' });
  const site = await wordpress.frontend({
    ...PLAIN_THEME,
    'theme.ts': `export default { boot: ({ routes }) => void routes.get('/out', () => 'bye') };`,
  });
  const cookie = `basket=mug; ${cookieOf(await submit(site, '/locked/', { post_password: 'key' }))}`;
  const headers = { cookie, 'sec-purpose': 'prefetch', 'sec-fetch-dest': 'document' };
  const paths = ['/club/', '/cart/', '/locked/', '/club/?add=early', '/out'];
  const statuses = await Promise.all(paths.map(async (path) => (await site.get(path, headers)).status));
  expect([statuses, await timesSent('early')]).toEqual([[200, 503, 503, 503, 503], 0]);
});

it("a browser that waits for a cold page gets hints of the site's stylesheets, and a proxy does not", async () => {
  const files = { 'views/index.njk': '<head>{{ bundle("app.css") }}</head>', 'public/app.css': 'p{}' };
  const { url } = await serveTheme(wordpress, files);
  const hintsFor = async (path, more) => {
    const hints = [];
    const request = get(url + path, { headers: { 'sec-fetch-mode': 'navigate', connection: 'keep-alive', ...more } });
    request.on('information', ({ headers }) => hints.push(headers.link));
    await (await once(request, 'response'))[0].toArray();
    return hints;
  };
  await hintsFor('/club/');
  expect(await hintsFor('/about/')).toEqual([expect.stringMatching(/app\.css\?v=\w+>; rel=preload; as=style$/)]);
  expect(await hintsFor('/about/')).toEqual([]);
  expect(await hintsFor('/guides/', { 'x-forwarded-for': '198.51.100.1' })).toEqual([]);
  expect(await hintsFor('/', { 'sec-fetch-mode': 'cors' })).toEqual([]);
});
