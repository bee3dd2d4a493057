import { get } from 'node:http';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { cacheStatusOf, serveTheme } from '../support/cli.ts';
import { SECRET } from '../support/frontend.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
/** Long enough to be compressed. */
const PLAIN = { 'views/index.njk': `{{ the_title() }}${'.'.repeat(600)}` };
const serve = (files, ...flags) => serveTheme(wordpress, files, flags);
const NAVIGATION = { 'sec-fetch-mode': 'navigate', connection: 'keep-alive' };

// `serve` sends a cached page without the router.

const ask = (url, headers = {}, method = 'GET') =>
  new Promise((resolve) => {
    get(url, { headers, method }, async (response) => {
      const { date, 'server-timing': timing, ...rest } = response.headers;
      resolve({ status: response.statusCode, headers: rest, body: await buffer(response) });
    });
  });

it('sends what the router would have sent', async () => {
  const { url } = await serve(PLAIN, '--public-url', 'https://example.test/blog');
  for (const path of [
    '/about/',
    '/blog/about/',
    '/about/?utm_source=a',
    '/nothing/',
    '/about?utm_source=a',
    '/feed/',
  ]) {
    const { etag = '' } = (await ask(url + path)).headers;
    for (const headers of [
      {},
      { 'accept-encoding': 'gzip, br' },
      { 'accept-encoding': 'gzip' },
      { 'if-none-match': etag },
      NAVIGATION,
    ]) {
      // A cookie of this name, though it opens nothing, sends a request through the router.
      const routed = await ask(url + path, { ...headers, cookie: 'wp-node-unlock-0=x' });
      expect([await ask(url + path, headers), await ask(url + path, headers)]).toEqual([routed, routed]);
      expect(routed.headers['cache-status']).toBe('wp-node; hit');
    }
  }
  expect((await ask(`${url}/about/`, { 'x-wp-node-client': '1' })).status).toBe(508);
  expect((await ask(`${url}/about/`, {}, 'DELETE')).status).toBe(405);
});

it('sends cache tags to all but a browser that comes directly, and to that too if a CDN is purged', async () => {
  const hasTags = async ({ url }, headers) => {
    const sent = (await ask(`${url}/about/`, headers)).headers;
    return ['surrogate-key' in sent, 'cache-tag' in sent];
  };
  const plain = await serve(PLAIN);
  for (const [headers, expected] of [
    [NAVIGATION, false],
    [{}, true],
    [NAVIGATION, false],
    [{ ...NAVIGATION, 'x-forwarded-for': '198.51.100.1' }, true],
    [{ ...NAVIGATION, connection: 'close' }, true],
  ]) {
    expect(await hasTags(plain, headers)).toEqual([expected, expected]);
  }
  const purged = await serve({ ...PLAIN, 'theme.ts': 'export default { onPurge() {} };' });
  expect(await hasTags(purged, NAVIGATION)).toEqual([true, true]);
});

it('keeps a connection open, or closes it, as each request asks', async () => {
  const { url } = await serve(PLAIN);
  await ask(`${url}/about/`);
  const request = (version, ...headers) => [`GET /about/ HTTP/${version}`, 'Host: a', ...headers, '', ''].join('\r\n');
  for (const last of [request('1.1', 'Connection: close'), request('1.0')]) {
    const socket = connect(new URL(url).port, '127.0.0.1');
    socket.write(request('1.1').repeat(3) + last);
    // This ends only once the server has closed the connection.
    const answers = String(await buffer(socket))
      .split('HTTP/1.1 200 OK')
      .slice(1);
    expect(answers.map((answer) => /^Connection: (\S+)/m.exec(answer)[1])).toEqual([
      'keep-alive',
      'keep-alive',
      'keep-alive',
      'close',
    ]);
    expect(answers.map((answer) => answer.split('\r\n\r\n')[1])).toEqual(Array(4).fill(`About${'.'.repeat(600)}`));
  }
});

it('forgets a page at once after a purge, and tells a CDN how long it has left', async () => {
  const { url } = await serve({ ...PLAIN, 'theme.ts': 'export default { onPurge() {} };' });
  const life = async () => Number(/s-maxage=(\d+)/.exec((await ask(`${url}/about/`)).headers['cache-control'])[1]);
  await life();
  const first = await life();
  await sleep(2100);
  expect(await life()).toBeLessThan(first);
  const headers = { authorization: `Bearer ${SECRET}` };
  await fetch(`${url}/_wp-node/purge`, { method: 'POST', headers, body: '{"paths":["/about/"]}' });
  expect((await ask(`${url}/about/`)).headers['cache-status']).toBe('wp-node; fwd=miss');
});

it.each([
  [
    'middleware',
    `routes.use(({ request }, next) => request.headers.get('host') === 'shop.test' ? new Response('Own') : next())`,
  ],
  ['a route of one host', `routes.group({ host: 'shop.test' }, (shop) => shop.get('/about', () => 'Own'))`],
])('does not skip %s', async (_, code) => {
  const { url } = await serve({ ...PLAIN, 'theme.ts': `export default { boot({ routes }) { ${code}; } };` });
  await ask(`${url}/about/`);
  expect(await cacheStatusOf(`${url}/about/`)).toBe('wp-node; hit');
  expect(String((await ask(`${url}/about/`, { host: 'shop.test' })).body)).toBe('Own');
});
