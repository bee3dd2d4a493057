import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { build, createServer } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Assets } from '../../src/assets/assets.ts';
import { HtmlWithPreencodedChunks } from '../../src/html/index.ts';
import { writeFolder } from '../support/theme.ts';

const IMMUTABLE = 'public, max-age=31536000, immutable';
const REVALIDATE = 'public, max-age=0, must-revalidate';
const CSS = 'body { color: teal }\n'.repeat(50);

const open = (folder, options = {}) => new Assets({ folder, base: '', dev: false, ...options });
const assetsOf = (files, options = {}) => open(writeFolder(files), options);
const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));
const urlsIn = (html) => [...String(html).matchAll(/(?:href|src)="([^"]+)"/g)].map(([, url]) => url);

function get(assets, address, headers = {}, method = 'GET') {
  const url = new URL(address, 'http://localhost');
  return assets.serve(new Request(url, { headers, method }), url.pathname);
}
const cachingOf = async (assets, address) => (await get(assets, address, {}, 'HEAD')).headers.get('cache-control');

describe('without a manifest', () => {
  test('a URL has a hash of the content, under which the file is immutable', async () => {
    const assets = assetsOf({ 'my app.css': CSS }, { base: 'https://example.com/blog/' });
    const url = assets.asset('/my app.css#top');
    expect(url).toMatch(/^https:\/\/example.com\/blog\/my%20app.css\?v=\w{10}#top$/);
    expect(await cachingOf(assets, url.replace('/blog', ''))).toBe(IMMUTABLE);
    expect(await cachingOf(assets, '/my%20app.css?v=old')).toBe(REVALIDATE);
  });

  test('a missing file is an error, and a missing folder is not', () => {
    const assets = open(join(writeFolder(), 'public'));
    expect(assets.has('/app.css')).toBe(false);
    expect(() => assets.asset('app.css')).toThrow(/no asset "app.css" in .*public/);
    expect(() => assets.bundle('app')).toThrow('no asset "app"');
  });

  test("a web app's manifest.json is only a file", () => {
    const assets = assetsOf({ 'manifest.json': '{"name":"Site","icons":[]}', 'app.js': '' });
    expect(String(assets.bundle('app.js'))).toMatch(/^<script defer src="\/app.js\?v=\w+"><\/script>$/);
  });

  test('accents match however they are spelled', () => {
    expect(assetsOf({ 'cafe\u0301.png': '' }).has('/caf%C3%A9.png')).toBe(true);
  });

  test('dev notices new and changed files', () => {
    const folder = writeFolder();
    const assets = open(folder, { dev: true });
    writeFileSync(join(folder, 'app.css'), 'a');
    const before = assets.asset('app.css');
    writeFileSync(join(folder, 'app.css'), 'ab');
    expect(assets.asset('app.css')).not.toBe(before);
  });
});

describe('manifests', () => {
  const bud = {
    'entrypoints.json': JSON.stringify({
      app: { js: ['js/runtime.8eb29a.js', 'js/app.ff5dd8.js'], css: ['css/app.5abc62.css'], dependencies: [] },
      old: { js: { runtime: 'js/runtime.8eb29a.js' }, mjs: ['js/old.mjs'] },
    }),
    'manifest.json': '{"app.css":"css/app.5abc62.css"}',
    ...empty('js/runtime.8eb29a.js', 'js/app.ff5dd8.js', 'css/app.5abc62.css', 'js/old.mjs'),
  };
  const mix = {
    'mix-manifest.json': JSON.stringify({
      '/js/app.js': '/js/app.js?id=a1',
      '/js/vendor.js': '/js/vendor.js?id=b2',
      '/js/manifest.js': '/js/manifest.js?id=c3',
    }),
    ...empty('js/app.js', 'js/vendor.js', 'js/manifest.js'),
  };

  test('Bud: shared files come once, and only hashed names are immutable', async () => {
    const assets = assetsOf(bud);
    const { css, js } = assets.bundle(['app', 'old']);
    expect(String(css)).toBe('<link rel="stylesheet" href="/css/app.5abc62.css">');
    expect(urlsIn(js)).toEqual(['/js/runtime.8eb29a.js', '/js/app.ff5dd8.js', '/js/old.mjs']);
    expect(assets.asset('app.css')).toBe('/css/app.5abc62.css');
    expect(await cachingOf(assets, '/js/app.ff5dd8.js')).toBe(IMMUTABLE);
    expect(await cachingOf(assets, '/js/old.mjs')).toBe(REVALIDATE);
  });

  test('Mix: the runtime and libraries come first, and the id makes a file immutable', async () => {
    const assets = assetsOf(mix);
    const bundle = assets.bundle('js/app.js');
    expect(urlsIn(bundle)).toEqual(['/js/manifest.js?id=c3', '/js/vendor.js?id=b2', '/js/app.js?id=a1']);
    expect(bundle.css).toBe('');
    expect(await cachingOf(assets, '/js/app.js?id=a1')).toBe(IMMUTABLE);
    expect(await cachingOf(assets, '/js/app.js')).toBe(REVALIDATE);
  });

  test('several, by name', () => {
    const shop = Object.fromEntries(Object.entries(bud).map(([name, text]) => [`shop/${name}`, text]));
    const manifests = { site: 'mix-manifest.json', shop: 'shop/manifest.json' };
    const assets = assetsOf({ ...mix, ...shop }, { manifests });
    expect(assets.asset('js/app.js')).toBe('/js/app.js?id=a1');
    expect(urlsIn(assets.bundle('app', 'shop').css)).toEqual(['/shop/css/app.5abc62.css']);
    expect(() => assets.asset('app.css', 'blog')).toThrow('no manifest "blog". Use site or shop');
  });

  test.each(['utf8', 'utf16le'])('saved as %s with a byte-order mark', (encoding) => {
    const saved = Buffer.from(`\uFEFF${mix['mix-manifest.json']}\r\n`, encoding);
    expect(assetsOf({ ...mix, 'mix-manifest.json': saved }).asset('js/app.js')).toBe('/js/app.js?id=a1');
  });

  test.each(['', '{\n"a": b\n}', '[]', '{"a":1}'])('%j gives one line that names the file', (text) => {
    expect(() => assetsOf({ 'mix-manifest.json': text })).toThrow(/^\S+mix-manifest.json is not .+$/);
  });

  test('a named one must exist', () => {
    expect(() => assetsOf({}, { manifests: { default: 'a.json' } })).toThrow(/no manifest at .*a.json/);
  });
});

describe('svg()', () => {
  const assets = assetsOf({
    'logo.svg': `<?xml version="1.0"?>\n<!-- <svg> -->\n<svg viewBox='0 0 1 1' class="a" width="9" id="x&amp;y"><g/></svg>\n`,
    'blank.svg': '<svg/>',
    'page.html': '<p><svg></svg></p>',
  });

  test('merges escaped attributes into the root', () => {
    expect(String(assets.svg('logo.svg', { class: 'b', width: false, 'aria-label': '"><b>' }))).toBe(
      '<svg viewBox="0 0 1 1" class="a b" id="x&amp;y" aria-label="&quot;&gt;&lt;b&gt;"><g/></svg>',
    );
    expect(String(assets.svg('blank.svg', { 'aria-hidden': true }))).toBe('<svg aria-hidden="true"></svg>');
  });

  test('refuses other files and bad attribute names', () => {
    expect(() => assets.svg('page.html')).toThrow('not an SVG');
    expect(() => assets.svg('logo.svg', { 'a b': 1 })).toThrow('not the name of an attribute');
  });
});

describe('serving', () => {
  const assets = assetsOf({ 'app.css': CSS, 'clip.mp4': '0123456789', 'none.txt': '', 'big.txt': Buffer.alloc(9e6) });

  test('gives the type and length, and answers HEAD and If-None-Match', async () => {
    const head = await get(assets, '/app.css', {}, 'HEAD');
    expect(head.body).toBeNull();
    expect(head.headers.get('content-type')).toBe('text/css; charset=utf-8');
    expect(head.headers.get('content-length')).toBe(String(CSS.length));
    expect((await get(assets, '/app.css', { 'if-none-match': `W/${head.headers.get('etag')}` })).status).toBe(304);
    expect(await (await get(assets, '/none.txt')).text()).toBe('');
  });

  test.each([
    ['gzip, br', 'br', brotliDecompressSync],
    ['gzip, br;q=0', 'gzip', gunzipSync],
    ['identity', null, (bytes) => bytes],
  ])('Accept-Encoding: %s', async (accepted, encoding, decode) => {
    const response = await get(assets, '/app.css', { 'accept-encoding': accepted });
    expect(response.headers.get('content-encoding')).toBe(encoding);
    expect(response.headers.get('vary')).toBe('Accept-Encoding');
    expect(decode(Buffer.from(await response.arrayBuffer())).toString()).toBe(CSS);
  });

  test.each([
    [{ range: 'bytes=2-4' }, 206, 'bytes 2-4/10', '234'],
    [{ range: 'bytes=8-99' }, 206, 'bytes 8-9/10', '89'],
    [{ range: 'bytes=-3' }, 206, 'bytes 7-9/10', '789'],
    [{ range: 'bytes=10-' }, 416, 'bytes */10', ''],
    [{ range: 'bytes=0-1,4-5' }, 200, null, '0123456789'],
    [{ range: 'bytes=2-4', 'if-range': '"old"' }, 200, null, '0123456789'],
  ])('%j', async (headers, ...expected) => {
    const response = await get(assets, '/clip.mp4', headers);
    expect([response.status, response.headers.get('content-range'), await response.text()]).toEqual(expected);
  });

  test('streams a large file', async () => {
    const sizes = [];
    for await (const chunk of (await get(assets, '/big.txt', { 'accept-encoding': 'br' })).body)
      sizes.push(chunk.length);
    expect(sizes.length).toBeGreaterThan(1);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(9e6);
  });

  test.each([false, true])('keeps to what is public, with dev: %s', async (dev) => {
    const root = writeFolder(empty('secret', 'public/.env', 'public/a/b.txt', 'public/.well-known/security.txt'));
    const links = { out: '../secret', up: '..', env: '.env', alias: 'a', 'a/loop': '..', broken: 'nowhere' };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, 'public', name));
    const linked = open(join(root, 'public'), { dev });

    const shown = ['/a/b.txt', '/alias/b.txt', '/.well-known/security.txt'];
    const hidden = '/ /a /a/b.txt/ /.env /env /out /up/secret /../secret /%2e%2e%2fsecret /broken /%00 /%'.split(' ');
    expect([...shown, ...hidden].filter((path) => linked.has(path))).toEqual(shown);
    expect((await get(linked, '/out')).status).toBe(404);
    expect(() => linked.asset('../secret')).toThrow('no asset');
  });

  test('a file that became a link to the outside is no longer served', async () => {
    const root = writeFolder(empty('secret', 'public/a.txt'));
    const swapped = open(join(root, 'public'));
    rmSync(join(root, 'public/a.txt'));
    symlinkSync('../secret', join(root, 'public/a.txt'));
    expect((await get(swapped, '/a.txt')).status).toBe(404);
  });
});

describe("Vite, with the preset's configuration", () => {
  const entries = ['resources/app.css', 'resources/app.js'];

  function project() {
    const preset = readFileSync('presets/tailwind/vite.config.js', 'utf8');
    const config = preset.replace(/^import tailwindcss.*\n|tailwindcss\(\), /gm, '');
    const root = writeFolder({
      'package.json': '{"type":"module"}',
      'theme/vite.config.js': config,
      'theme/public/icon.svg': '<svg/>',
      'theme/resources/app.css': 'body { background: url(./sky.png) }',
      'theme/resources/sky.png': Buffer.alloc(5000),
      'theme/resources/app.js': "import { greet } from './shared.js'; greet(); import('./lazy.js');",
      'theme/resources/lazy.js': "import { greet } from './shared.js'; greet();",
      'theme/resources/shared.js': "import './shared.css'; export const greet = () => console.log('hello');",
      'theme/resources/shared.css': 'p { color: teal }',
    });
    symlinkSync(resolve('node_modules'), join(root, 'node_modules'));
    const vite = { root: join(root, 'theme'), cacheDir: join(root, 'cache'), logLevel: 'error' };
    return { root, folder: join(root, 'theme/public'), vite };
  }

  test('a build', async () => {
    const { root, folder, vite } = project();
    // A second entry makes the shared module a chunk of its own.
    await build({ ...vite, build: { rollupOptions: { input: [join(root, 'theme/resources/lazy.js')] } } });
    const assets = open(folder);
    const bundle = assets.bundle(entries);

    expect(
      String(bundle)
        .replace(/-[\w-]{8}\./g, '.')
        .split('\n'),
    ).toEqual([
      '<link rel="stylesheet" href="/build/assets/app.css">',
      '<link rel="stylesheet" href="/build/assets/shared.css">',
      '<link rel="modulepreload" href="/build/assets/shared.js">',
      '<script type="module" src="/build/assets/app.js"></script>',
    ]);
    for (const url of [...urlsIn(bundle), assets.asset('resources/sky.png')])
      expect(await cachingOf(assets, url)).toBe(IMMUTABLE);
    expect(assets.has('/build/.vite/manifest.json')).toBe(false);
  });

  test('a build with one stylesheet for all entries', async () => {
    const { root, folder, vite } = project();
    const input = [join(root, 'theme/resources/app.js')];
    writeFileSync(
      join(root, 'theme/vite.config.js'),
      `export default ${JSON.stringify({ publicDir: false, build: { outDir: 'public/build', manifest: true, cssCodeSplit: false, rollupOptions: { input } } })};`,
    );
    await build(vite);
    expect(String(open(folder).bundle('resources/app.js').css)).toMatch(
      /^<link rel="stylesheet" href="\/build\/assets\/style-/,
    );
  });

  test('a small stylesheet is printed in the page, but not in development', async () => {
    const { folder, vite } = project();
    await build(vite);
    const cssWith = (options, assets = open(folder, options)) =>
      String(
        assets.inlineStyles(new HtmlWithPreencodedChunks(String(assets.bundle('resources/app.css')))).encode().bytes,
      );
    expect(cssWith({ inline: 1000 })).toMatch(
      /^<style>body\{background:url\("\/build\/assets\/sky-[\w-]+\.png"\)\}<\/style>$/,
    );
    for (const options of [{ inline: 10 }, { inline: 1000, dev: true }]) expect(cssWith(options)).toMatch(/^<link /);
  });

  test('a link that only begins as a bundle prints it stays a link', async () => {
    const { folder, vite } = project();
    await build(vite);
    const assets = open(folder, { inline: 1000 });
    const link = String(assets.bundle('resources/app.css'));
    const inline = (html) => String(assets.inlineStyles(new HtmlWithPreencodedChunks(html)).encode().bytes);
    const others = [link.replace('">', '" media="print">'), '<link rel="stylesheet" href="', link.slice(0, -2)];
    for (const other of others) expect(inline(link + other + link)).toBe(inline(link) + other + inline(link));
    expect(inline(link)).toMatch(/^<style>/);
  });

  test('the dev server, only in dev and only while it runs', async () => {
    const { folder, vite } = project();
    const assets = open(folder, { dev: true });
    const server = await createServer({ ...vite, server: { port: 0 } });
    onTestFinished(() => server.close());
    await server.listen();
    const origin = `http://localhost:${server.httpServer.address().port}`;

    const urls = urlsIn(assets.bundle(entries));
    expect(urls).toEqual([`${origin}/resources/app.css`, `${origin}/@vite/client`, `${origin}/resources/app.js`]);
    const [css, client, js] = await Promise.all(
      urls.map(async (url, index) => (await fetch(url, { headers: { accept: index ? '*/*' : 'text/css' } })).text()),
    );
    expect(css).toContain(`${origin}/resources/sky.png`);
    expect(client).toContain('createHotContext');
    expect(js).toContain('greet()');
    expect(assets.asset('resources/sky.png')).toBe(`${origin}/resources/sky.png`);
    expect(assets.asset('icon.svg')).toMatch(/^\/icon.svg\?v=/);
    expect(() => open(folder).bundle(entries)).toThrow('no asset');
    expect(open(folder).has('/hot')).toBe(false);

    await server.close();
    await expect.poll(() => existsSync(join(folder, 'hot'))).toBe(false);
    expect(() => assets.bundle(entries)).toThrow('no asset');
  });
});
