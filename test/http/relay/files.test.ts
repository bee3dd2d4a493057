import { beforeAll, describe, expect, it } from 'vitest';
import { browserProgram, openTab } from '../../support/browser.ts';
import { useConnectedWordPress } from '../../support/connected.ts';
import { named } from '../../support/hosts.ts';
import { useShop } from '../../support/shop.ts';
import { PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { listening, publish } from '../../support/visitors.ts';
import { proxyTo } from '../../support/wordpress.ts';

const wordpress = useConnectedWordPress();
usePlainTheme(wordpress);
useShop(wordpress);
const open = (settings) => wordpress.frontend(PLAIN_THEME, settings);
const STYLE = '/wp-content/plugins/shop/shop.css';

beforeAll(async () => {
  const files = {
    [STYLE]: `/* ${'long '.repeat(500)} */ a { background: url(${wordpress.url}/wp-content/plugins/shop/a.svg) }`,
    '/wp-content/plugins/shop/main.js': `import { say } from './say.js'; document.title = await say('module');`,
    '/wp-content/plugins/shop/say.js': `export const say = async (say) =>
      (await fetch(shop.ajax, { method: 'POST', body: new URLSearchParams({ action: 'say', say }) })).json();`,
    '/wp-content/plugins/shop/composer.json': '{}',
    '/wp-content/uploads/clip.mp4': '0123456789',
    '/wp-content/uploads/orders.log': 'private',
    '/wp-content/uploads/page.html': '<title>safe</title><script>document.title = "ran"</script>',
    '/wp-content/uploads/logo.svg':
      '<svg xmlns="http://www.w3.org/2000/svg"><title>safe</title><script>document.title = "ran"</script></svg>',
  };
  for (const [path, contents] of Object.entries(files)) await wordpress.writeFile(path.slice(1), contents);
  await publish(wordpress, {
    post_title: 'Film',
    post_content: `<video src="${wordpress.url}/wp-content/uploads/clip.mp4"></video>`,
  });
});

describe("a plugin's stylesheet", () => {
  it('is compressed, immutable if it has a version, and names no URL of WordPress', async () => {
    const site = await open();
    const { headers, text } = await site.get(`${STYLE}?ver=1`);
    expect(headers.get('cache-control')).toContain('immutable');
    expect(text).toContain('url(/wp-content/plugins/shop/a.svg)');
    expect((await site.get(STYLE, { 'accept-encoding': 'br' })).headers.get('content-encoding')).toBe('br');
    expect((await site.get(STYLE)).headers.get('cache-control')).toContain('must-revalidate');
    expect((await site.get(STYLE, { 'if-none-match': headers.get('etag') })).status).toBe(304);
  });

  it('is cached until an upgrade', async () => {
    const site = await open();
    const path = 'wp-content/plugins/shop/old.css';
    await wordpress.writeFile(path, 'old');
    await site.get(`/${path}?ver=1`);
    await wordpress.writeFile(path, 'new');
    expect(await site.text(`/${path}?ver=1`)).toBe('old');
    await wordpress.php(`require_once ABSPATH . 'wp-admin/includes/class-wp-upgrader.php';
      do_action('upgrader_process_complete', new Plugin_Upgrader(), ['type' => 'core', 'action' => 'update']);`);
    await expect.poll(() => site.text(`/${path}?ver=1`)).toBe('new');
  });
});

it('serves no missing file, and none that is not for browsers', async () => {
  const site = await open({ media: 'frontend' });
  for (const path of [
    'plugins/shop/none.css',
    'plugins/shop/composer.json',
    'uploads/orders.log',
    'uploads/none.jpg',
  ]) {
    expect([path, (await site.get(`/wp-content/${path}`)).status === 200]).toEqual([path, false]);
  }
});

describe('an upload', () => {
  it("is WordPress's to serve by default", async () => {
    const site = await open();
    expect(await site.text('/film/')).toContain(`src="${wordpress.url}/wp-content/uploads/clip.mp4"`);
    expect((await site.get('/wp-content/uploads/clip.mp4')).status).toBe(301);
  });

  it('can come through the frontend, by range and before WordPress has sent all of it', async () => {
    const started = [];
    const proxy = await proxyTo(wordpress.url, ({ headers }, response, pass) => {
      if (headers.range !== 'bytes=2-5') return pass();
      started.push(response.writeHead(206, { 'content-type': 'video/mp4', 'content-range': 'bytes 2-5/10' }));
      response.write('23');
    });
    await standIn(
      wordpress,
      `${named(proxy.url)} $_SERVER['HTTP_HOST'] = '${new URL(proxy.url).host}';
      add_filter('upload_dir', fn ($dir) => ['baseurl' => '${proxy.url}/wp-content/uploads'] + $dir);`,
    );
    const site = await open({ url: proxy.url, media: 'frontend' });
    expect(await site.text('/wp-content/uploads/clip.mp4')).toBe('0123456789');
    const part = await site.fetch('/wp-content/uploads/clip.mp4', { headers: { range: 'bytes=2-5' } });
    started[0].end('45');
    expect([part.status, part.headers.get('content-range'), await part.text()]).toEqual([206, 'bytes 2-5/10', '2345']);
  });

  it("has the frontend's URL then, in content and in template tags", async () => {
    const view =
      '{{ the_content() }}{% for one in get_posts(post_type="attachment") %}{{ wp_get_attachment_image(one.ID) }}{% endfor %}';
    const text = await (await wordpress.frontend({ 'views/index.njk': view }, { media: 'frontend' })).text('/film/');
    expect(text).toMatch(/<video src="\/wp-content\/uploads\/clip\.mp4".*<img[^>]* src="\/wp-content\/uploads/s);
    expect(text).not.toContain(wordpress.url);
  });
});

describe.skipIf(!browserProgram)('in a browser, on another host name than WordPress', () => {
  const visit = async (settings) => [
    await openTab(),
    (await listening(await open(settings))).replace('127.0.0.1', 'localhost'),
  ];

  it("a plugin's module loads another, calls admin-ajax.php, and a guest fills a basket", async () => {
    await standIn(
      wordpress,
      `add_action('wp_footer', fn () => printf('<script>shop = %s</script><script type="module" src="%s"></script>
        <form method="post"><button name="add" value="mug">Add</button></form>',
        json_encode(['ajax' => admin_url('admin-ajax.php')]), plugins_url('shop/main.js')));`,
    );
    const [tab, url] = await visit();
    const hosts = new Set();
    tab.on('request', (request) => hosts.add(new URL(request.url()).hostname));
    await tab.goto(`${url}/cart/`);
    await expect.poll(() => tab.title()).toContain('module guest');
    await Promise.all([tab.waitForNavigation(), tab.click('text=Add')]);
    await tab.goto(`${url}/cart/`);
    expect(await tab.textContent('body')).toContain('basket: mug');
    expect([...hosts]).toEqual(['localhost']);
  });

  it("core's search block opens", async () => {
    const post_content =
      '<!-- wp:search {"buttonPosition":"button-only","buttonText":"Go","isSearchFieldHidden":true,"buttonBehavior":"expand-searchfield"} /-->';
    const { path } = await publish(wordpress, { post_title: 'Find', post_content });
    const [tab, url] = await visit();
    await tab.goto(url + path);
    await tab.click('.wp-block-search__button[aria-expanded=false]');
    await expect.poll(() => tab.getAttribute('.wp-block-search__button', 'aria-expanded')).toBe('true');
  });

  it.each(['page.html', 'logo.svg'])('the upload %s runs no script', async (name) => {
    const [tab, url] = await visit({ media: 'frontend' });
    await tab.goto(`${wordpress.url}/wp-content/uploads/${name}`);
    expect(await tab.title()).toBe('ran');
    await tab.goto(`${url}/wp-content/uploads/${name}`);
    expect(await tab.title()).toBe('safe');
  });
});
