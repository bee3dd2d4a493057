import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { cacheStatusOf, runCli, serveTheme } from '../support/cli.ts';
import { frontend } from '../support/frontend.ts';
import { composer } from '../support/theme.ts';
import { proxyTo, serveOnce, useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const PLAIN = { 'views/index.njk': '{{ the_title() }}' };
const serve = (files, ...flags) => serveTheme(wordpress, files, flags);
const sitemap = (root, entry, addresses) =>
  `<?xml version="1.0"?><${root}>${addresses.map((one) => `<${entry}><loc>${one}</loc></${entry}>`).join('')}</${root}>`;

describe('after a purge', () => {
  const VISITS = { '/about/': 5, '/guides/': 4, '/guides/packing/': 3, '/guides/map-reading/': 2, '/': 1, '/?s=a': 9 };

  async function visited(settings, url = wordpress.url) {
    const renders = { paths: [], running: 0, most: 0 };
    const theme = {
      ...PLAIN,
      'composers/Index.ts': composer(`async with() {
        const { renders } = this.app.services;
        renders.paths.push(this.request.path);
        renders.most = Math.max(renders.most, ++renders.running);
        await new Promise((resolve) => setTimeout(resolve, renders.wait ?? 0));
        renders.running -= 1;
      }`),
    };
    const site = await frontend(url, theme, { services: { renders }, ...settings });
    for (const [path, count] of Object.entries(VISITS)) for (let at = 0; at < count; at += 1) await site.get(path);
    renders.paths = [];
    return { site, renders };
  }
  const settled = async (renders, count) => {
    await vi.waitFor(() => expect([renders.paths.length, renders.running]).toEqual([count, 0]), 30_000);
    await sleep(700);
    expect(renders.paths).toHaveLength(count);
  };

  it('rebuilds the most visited pages, two at a time, with what has changed', async () => {
    const { site, renders } = await visited({ rewarm: 3 });
    renders.wait = 1000;
    await wordpress.php(`wp_update_post(['ID' => get_page_by_path('about')->ID, 'post_title' => 'Changed']);`);
    await site.purge({ all: true });
    await settled(renders, 3);
    expect(renders.paths.toSorted()).toEqual(['/about/', '/guides/', '/guides/packing/']);
    expect(renders.most).toBe(2);
    expect(await site.get('/about/')).toMatchObject({ hit: true, text: expect.stringContaining('Changed') });
  });

  it('leaves out searches, pages that were seen once, and pages that it did not drop', async () => {
    const { site, renders } = await visited({ rewarm: 50 });
    await site.purge({ paths: ['/', '/guides/'] });
    await settled(renders, 1);
    expect(renders.paths).toEqual(['/guides/']);
  });

  it('starts again on a page that a second purge overtakes', async () => {
    const { site, renders } = await visited({ rewarm: 1 });
    renders.wait = 300;
    await site.purge({ paths: ['/about/'] });
    await vi.waitFor(() => expect(renders.running).toBe(1), { timeout: 30_000, interval: 5 });
    await site.purge({ paths: ['/about/'] });
    await settled(renders, 2);
    expect((await site.get('/about/')).hit).toBe(true);
  });

  it('does not go on for ever with a page that purges itself', async () => {
    const renders = { paths: [], running: 0 };
    const Index = composer(`static cache = true;
      async with() { this.app.services.renders.paths.push(''); if (this.app.services.renders.flushes) await this.cache.flush(); }`);
    const site = await frontend(
      wordpress.url,
      { ...PLAIN, 'composers/Index.ts': Index },
      { rewarm: 50, services: { renders } },
    );
    for (let visit = 0; visit < 8; visit += 1) await site.get('/about/');
    Object.assign(renders, { paths: [], flushes: true });
    await site.purge({ paths: ['/about/'] });
    await settled(renders, 3);
  });

  it('gives up while WordPress is away', async () => {
    const proxy = await proxyTo(wordpress.url);
    const { site, renders } = await visited({ rewarm: 50 }, proxy.url);
    proxy.intercept = (_, response) => response.writeHead(500).end();
    proxy.requests.length = 0;
    await site.purge({ paths: Object.keys(VISITS) });
    await vi.waitFor(() => expect(proxy.requests).not.toEqual([]), 5000);
    await settled(renders, 0);
    expect(proxy.requests.map(({ url }) => /slug=([\w-]+)/.exec(url)?.[1])).not.toContain('packing');
  });
});

describe('cache:warm', () => {
  const warm = (url, ...flags) => runCli(['cache:warm', '--server', url, '--delay', '0', ...flags]);

  it("caches every page of WordPress's sitemap, whatever host that names", async () => {
    const { url } = await serve(PLAIN, '--public-url', 'https://example.test/blog');
    const first = await warm(url);
    const [, count] = /^(\d+) pages on \S+ \1 warmed\.\n$/.exec(first.stdout) ?? [];
    expect([first.code, Number(count) > 30], first.stdout + first.stderr).toEqual([0, true]);
    expect(first.stderr.split('\n').at(-2)).toBe(`[${'#'.repeat(30)}] ${count}/${count}`);
    for (const path of ['/', '/guides/packing/', '/category/walks/'])
      expect(await cacheStatusOf(url + path)).toBe('wp-node; hit');
    expect((await warm(url)).stdout).toContain(`${count} already cached.`);
  });

  it('says so if the server caches no pages', async () => {
    const { url } = await serve(
      { ...PLAIN, 'public/own.xml': sitemap('urlset', 'url', ['/about/']) },
      '--no-page-cache',
    );
    expect(await warm(url, '--sitemap', '/own.xml')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--no-page-cache'),
    });
  });

  it.each([
    ['--workers', '2'],
    ['--ttl', '0'],
  ])('says so if pages do not stay warm, as with %s %s', async (...flags) => {
    const { url } = await serve({ ...PLAIN, 'public/own.xml': sitemap('urlset', 'url', ['/about/']) }, ...flags);
    expect((await warm(url, '--sitemap', '/own.xml')).stderr).toContain('/about/ is not cached for every visitor');
  });

  /** A server that has these files, and answers for any page as `page` says. */
  async function mock(files, page = () => [200, 'fwd=miss']) {
    const seen = { pages: [], running: 0, most: 0 };
    seen.url = await serveOnce(async ({ url, method }, response) => {
      if (url === '/_wp-node/health') return response.end('{"wordpress":true}');
      if (method === 'GET') return response.writeHead(url in files ? 200 : 404).end(files[url]);
      seen.pages.push(url);
      seen.most = Math.max(seen.most, ++seen.running);
      await sleep(20);
      seen.running -= 1;
      const [status, cache] = page(url);
      response.writeHead(status, { 'cache-status': `wp-node; ${cache}` }).end();
    });
    return seen;
  }
  const PAGES = Array.from({ length: 20 }, (_, at) => `/${at}/`);

  it('follows indexes once, skips images, and asks for two pages at a time', async () => {
    const server = await mock({
      '/robots.txt': 'User-agent: *\r\nSitemap: https://example.test/index.xml\r\n',
      '/index.xml': sitemap('sitemapindex', 'sitemap', ['/index.xml', '/a.xml', '/b.xml', '/gone.xml']),
      '/a.xml': sitemap('urlset', 'url', [...PAGES, 'x:.other.test/p']),
      '/b.xml':
        '<urlset><url><loc><![CDATA[/0/]]></loc><image:image><image:loc>/a.png</image:loc></image:image></url><url><loc> /?a=1&amp;b=é </loc></url></urlset>',
    });
    expect(await warm(server.url)).toMatchObject({ code: 0, stderr: expect.stringContaining('/gone.xml: no sitemap') });
    // The last request asks whether the first page is cached still.
    const expected = [...PAGES, '/?a=1&b=%C3%A9', '/.other.test/p'];
    expect([server.pages.slice(0, -1).sort(), server.most]).toEqual([expected.sort(), 2]);
  });

  it('reads gzipped and plain-text sitemaps', async () => {
    const server = await mock({
      '/robots.txt': 'Sitemap: https://example.test/a.xml.gz\nSitemap: https://example.test/b.txt',
      '/a.xml.gz': gzipSync(sitemap('urlset', 'url', ['/a/'])),
      '/b.txt': '\uFEFFhttps://example.test/b/\r\n\r\nhttps://example.test/c/\r\n',
    });
    await warm(server.url);
    expect([...new Set(server.pages)].sort()).toEqual(['/a/', '/b/', '/c/']);
  });

  it('waits for an expired page to be rebuilt before the next', async () => {
    const answers = ['hit; ttl=-1', 'hit; ttl=-1', 'hit', 'fwd=bypass; detail=private'];
    const server = await mock({ '/sitemap.xml': sitemap('urlset', 'url', ['/a/', '/b/']) }, () => [
      200,
      answers.shift(),
    ]);
    expect((await warm(server.url, '--concurrency', '1')).stdout).toContain('1 warmed, 1 private.');
    expect(server.pages.slice(0, 4)).toEqual(['/a/', '/a/', '/a/', '/b/']);
  });

  it('stops when page after page fails, and names them', async () => {
    const server = await mock({ '/wp-sitemap.xml': sitemap('urlset', 'url', PAGES) }, () => [503, 'fwd=miss']);
    const { code, stderr } = await warm(server.url, '--concurrency', '1');
    expect([code, server.pages.length]).toEqual([1, 5]);
    expect(stderr).toMatch(/\/4\/: 503\nwp-node: Stopped/);
  });

  it('fails if no page could be cached', async () => {
    const server = await mock({ '/sitemap.xml': sitemap('urlset', 'url', ['/a/']) }, () => [401, '']);
    expect(await warm(server.url)).toMatchObject({ code: 1, stdout: expect.stringMatching(/^1 page .*: 1 refused\./) });
  });

  it('names the cause and the cure of a missing sitemap, another server and a bad number', async () => {
    const { url } = await mock({ '/sitemap.xml': '<html>Not one</html>' });
    expect((await warm(url)).stderr).toMatch(/no sitemap.*--sitemap/);
    expect((await warm(await serveOnce((_, response) => response.end('Hello')))).stderr).toContain('is not wp-node');
    expect((await warm('localhost:1')).stderr).toContain('--server must be an address');
    expect((await warm(url, '--concurrency', '0')).stderr).toContain(
      '--concurrency must be a whole number, 1 or more.',
    );
  });
});
