import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { Parser } from 'htmlparser2';
import { expect, test } from 'vitest';
import { TrustedProxies } from '../../src/http/trusted-proxies.ts';
import { frontend, SECRET } from '../support/frontend.ts';
import { listening, submit } from '../support/visitors.ts';
import { proxyTo, serveOnce, useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const plain = { 'views/index.njk': 'page', 'public/app.css': 'a{}', 'secret.txt': 'not for visitors' };

/** Sends the path as it is written, which fetch would tidy. */
async function getRaw(url, path, headers = {}) {
  const [response] = await once(request(url, { path, headers }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

test('what a visitor types adds no element, attribute or header to the starter theme', async () => {
  const url = await listening(await frontend(wordpress.url, 'theme', { publicUrl: 'https://www.example.com' }));
  const typed = encodeURIComponent(
    `"'></title></script><mischief onmischief=1> mischief="{{ 7*191 }}\r\nx-mischief: 1`,
  );
  for (const path of [`/?s=${typed}`, `/search/${typed}/`, `/${typed}/`, `/page/2/?x=${typed}`, `/about?${typed}=1`]) {
    const page = await getRaw(url, path, { host: 'mischief.test', 'x-forwarded-host': 'mischief.test' });
    const names = Object.keys(page.headers);
    new Parser({ onopentag: (name, attributes) => names.push(name, ...Object.keys(attributes)) }).end(page.text);
    expect(page.status).toBeLessThan(500);
    expect(names.join()).not.toContain('mischief');
    expect(page.text + page.headers.location).not.toMatch(/1337|mischief\.test/);
  }
});

test('no path leaves public/, and none leads the server or the visitor to another host', async () => {
  const elsewhere = [];
  const { host } = new URL(await serveOnce((visit, response) => response.end(String(elsewhere.push(visit.url)))));
  const url = await listening(await frontend(wordpress.url, plain));
  const escapes = ['/../', '/%2e%2e/', '/..%2f', '/..%5c', '/app.css/../../'].map((up) => `${up}secret.txt`);
  const hops = ['//', '/\\', '/%2f', '/@', '/./\\/', '/?redirect_to=//', 'http://'].map((to) => `${to}${host}/about`);
  for (const path of [...escapes, ...hops]) {
    const { status, headers, text } = await getRaw(url, path);
    expect(status, path).toBeLessThan(500);
    expect(text).not.toContain('not for visitors');
    expect(new URL(headers.location ?? '/', url).host, path).not.toBe(host);
  }
  expect(elsewhere).toEqual([]);
});

test('past a limit comes a refusal, without a request to WordPress', async () => {
  const proxy = await proxyTo(wordpress.url);
  const site = await frontend(proxy.url, plain);
  proxy.requests.length = 0;
  expect(await site.get(`/${'a'.repeat(4096)}`)).toMatchObject({ status: 414, text: expect.stringContaining('4096') });
  expect(await submit(site, '/about/', { comment: 'a'.repeat(2 ** 20) })).toMatchObject({ status: 413 });
  expect(proxy.requests).toEqual([]);
});

test('a page that waits for ever is given up, and tried afresh for the next visitor', async () => {
  const errors = [];
  let hangs = false;
  const services = { errors, answer: () => (hangs ? new Promise(() => {}) : 'ready') };
  const theme = {
    'views/index.njk': '{{ services.answer() }}',
    'theme.ts': `let app;
      export default { boot(given) { app = given; }, onError: (error) => app.services.errors.push(error.message) };`,
  };
  const site = await frontend(wordpress.url, theme, { services, renderTimeout: 1 });
  await expect.poll(() => site.text('/'), { timeout: 30_000 }).toBe('ready');
  hangs = true;
  expect((await site.get('/?another')).status).toBe(500);
  expect(errors.at(-1)).toContain('raise WP_NODE_RENDER_TIMEOUT');
  hangs = false;
  await expect.poll(() => site.text('/?another'), { timeout: 30_000 }).toBe('ready');
});

test('pages, files and redirects carry security headers, and a theme can set its own', async () => {
  const middleware = `async ({ path }, next) => path === '/away' ? Response.redirect('https://example.com/')
    : path === '/own' ? new Response('', { headers: { 'x-frame-options': 'DENY' } }) : next()`;
  const site = await frontend(wordpress.url, {
    ...plain,
    'theme.ts': `export default { boot({ routes }) { routes.use(${middleware}); } };`,
  });
  for (const path of ['/', '/app.css', '/away', '/own']) {
    expect(Object.fromEntries((await site.get(path)).headers)).toMatchObject({
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'strict-origin-when-cross-origin',
      'x-frame-options': path === '/own' ? 'DENY' : 'SAMEORIGIN',
    });
  }
});

test('any body of a webhook is a purge or a 400', async () => {
  const proxy = await proxyTo(wordpress.url);
  const site = await frontend(proxy.url, plain);
  await site.purge({ paths: ['/'] });
  // Only the reading of the body is on trial, and WordPress would make each run slow.
  proxy.intercept = (_, response) => response.writeHead(400).end('{"code":"rest_invalid_param"}');
  const value = fc.oneof(
    fc.jsonValue(),
    fc.array(fc.integer()),
    fc.array(fc.string({ unit: 'binary' })),
    fc.array(fc.webPath()),
  );
  const key = fc.constantFrom('posts', 'terms', 'users', 'tags', 'paths', 'all', 'details', '__proto__');
  const json = fc.dictionary(key, value, { maxKeys: 2 }).map((body) => JSON.stringify(body));
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(fc.oneof(json, json, fc.json(), fc.uint8Array()), async (body) => {
      const headers = { authorization: `Bearer ${SECRET}` };
      const { status } = await site.fetch('/_wp-node/purge', { method: 'POST', headers, body });
      seen.add(status);
      expect([200, 400]).toContain(status);
    }),
    { seed: 6, numRuns: 400 },
  );
  expect(seen.size).toBe(2);
});

test.for([
  ['', '10.0.0.2', '192.0.2.1', '10.0.0.2'],
  ['10.0.0.0/8', '198.51.100.1', '192.0.2.1', '198.51.100.1'],
  ['10.0.0.0/8', '::ffff:10.0.0.2', '192.0.2.1, 192.0.2.2:4711, 10.1.1.1', '192.0.2.2'],
  ['::1, 10.0.0.2', '::1', '[2001:db8::1]:80', '2001:db8::1'],
  ['10.0.0.2', '10.0.0.2', '192.0.2.1, unknown', '10.0.0.2'],
])('trusting "%s", a call from %s for %s is from %s', ([trusted, address, forwarded, visitor]) => {
  expect(new TrustedProxies(trusted).clientIp(new Headers({ 'x-forwarded-for': forwarded }), { address })).toBe(
    visitor,
  );
});

test('a proxy that is no address is named', async () => {
  await expect(frontend(wordpress.url, plain, { trustProxy: 'true' })).rejects.toThrow(
    'WP_NODE_TRUST_PROXY: "true" is not an address or a range',
  );
});

test("a field's name of brackets costs what one of letters does", async () => {
  const site = await frontend(wordpress.url, plain);
  const cost = async (character) => {
    const before = process.cpuUsage();
    await submit(site, '/about/', { comment: 'x', [character.repeat(100_000)]: '1' });
    return process.cpuUsage(before).user / 1000;
  };
  const letters = await cost('a');
  expect(await cost('[')).toBeLessThan(letters + 1000);
});
