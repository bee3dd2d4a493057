import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { surrogateKeyBatches, surrogateKeys } from '../../src/http/pages/surrogate-keys.ts';
import { frontend, openFrontend, SECRET } from '../support/frontend.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
let site: Awaited<ReturnType<typeof openFrontend>>;
beforeAll(async () => {
  site = await openFrontend(wordpress.url);
});
afterAll(() => site.close());

describe('a page', () => {
  it('is a miss and then a hit, and says so', async () => {
    const [first, second] = [await site.get('/guides/'), await site.get('/guides/')];
    expect([first, second].map(({ headers }) => headers.get('cache-status'))).toEqual([
      'wp-node; fwd=miss',
      'wp-node; hit',
    ]);
    expect(second.headers.get('server-timing')).toMatch(/dur=[\d.]+/);
    expect(second.headers.get('cache-control')).toBe('public, max-age=0, must-revalidate');
    expect(second.headers.get('surrogate-key').split(' ')).toContain('post:10');
  });

  it("names a theme's own tags to a CDN, and those of lists only where onPurge can purge them", async () => {
    const views = { 'views/index.njk': '{% cache tags=["list:featured"] %}.{% endcache %}' };
    const keysWith = async (files) =>
      (await (await frontend(wordpress.url, files)).get('/')).headers.get('cache-tag').split(',');
    const [plain, purged] = [
      await keysWith(views),
      await keysWith({ ...views, 'theme.ts': 'export default { onPurge() {} };' }),
    ];
    expect(plain).toContain('list:featured');
    expect([plain, purged].map((keys) => keys.includes('list:post:all'))).toEqual([false, true]);
  });

  it('answers HEAD and If-None-Match without a body', async () => {
    const { headers, text } = await site.get('/about/');
    const head = await site.fetch('/about/', { method: 'HEAD' });
    expect([head.headers.get('content-length'), await head.text()]).toEqual([String(Buffer.byteLength(text)), '']);
    expect(await site.get('/about/', { 'if-none-match': `"other", ${headers.get('etag')}` })).toMatchObject({
      status: 304,
      text: '',
    });
    expect((await site.get('/about/', { 'if-none-match': '"other"' })).status).toBe(200);
  });

  it.each([
    ['gzip, br', 'br', brotliDecompressSync],
    ['br;q=0, gzip;q=0.5', 'gzip', gunzipSync],
    ['deflate', null, (bytes) => bytes],
  ])('is encoded for %s', async (accepted, encoding, decode) => {
    const response = await site.fetch('/about/', { headers: { 'accept-encoding': accepted } });
    expect([response.headers.get('content-encoding'), response.headers.get('vary')]).toEqual([
      encoding,
      'Accept-Encoding',
    ]);
    expect(String(decode(Buffer.from(await response.arrayBuffer())))).toBe((await site.get('/about/')).text);
  });

  it('is neither split nor marked by tracking parameters, which a redirect hands on', async () => {
    const first = await site.get('/page/2/?utm_source=first&fbclid=first');
    expect(first.text).not.toMatch(/utm_|fbclid/);
    expect((await site.get('/page/2/?gclid=second')).hit).toBe(true);
    const locations = [await site.get('/about?utm_source=a'), await site.get('/about')];
    expect(locations.map(({ headers }) => headers.get('location'))).toEqual(['/about/?utm_source=a', '/about/']);
  });

  it('is not pushed out by made-up addresses', async () => {
    const small = await frontend(wordpress.url, { 'views/index.njk': 'x'.repeat(50_000) }, { cacheSize: 2 });
    await small.get('/about/');
    for (let at = 0; at < 60; at += 1)
      await small.get([`/about/?junk=${at}`, `/junk-${at}/`, `/?s=junk${at}`][(at % 5) % 3]);
    expect((await small.get('/about/')).hit).toBe(true);
  });
});

describe('the webhook', () => {
  const post = (body, headers) => site.fetch('/_wp-node/purge', { method: 'POST', body, headers, duplex: 'half' });
  const bearer = { authorization: `Bearer ${SECRET}` };
  const ALL = '{"all":true}';
  function signed(body, { id = crypto.randomUUID(), age = 0, secret = SECRET } = {}) {
    const time = new Date(Date.now() - age * 1000);
    const signature = new Webhook(btoa(secret)).sign(id, time, body);
    return { 'webhook-id': id, 'webhook-timestamp': String(Math.floor(time / 1000)), 'webhook-signature': signature };
  }

  it('takes a signature once', async () => {
    const headers = signed('{"paths":["/about"]}');
    await site.get('/about/');
    expect((await post('{"paths":["/about"]}', headers)).status).toBe(200);
    expect((await site.get('/about/')).hit).toBe(false);
    expect((await post('{"paths":["/about"]}', headers)).status).toBe(401);
    expect((await site.get('/about/')).hit).toBe(true);
  });

  it.each([
    ['no secret', 401, () => post(ALL)],
    ['a wrong secret', 401, () => post(ALL, { authorization: 'Bearer wrong' })],
    ['a signature by another secret', 401, () => post(ALL, signed(ALL, { secret: 'wrong' }))],
    ['a signature of another body', 401, () => post(ALL, signed('{}'))],
    ['an old signature', 401, () => post(ALL, signed(ALL, { age: 600 }))],
    ['a signed body that is not JSON', 400, () => post('{', signed('{'))],
    ['an id that is none', 400, () => post('{"all":true,"posts":["x"]}', bearer)],
    ['a body that names nothing', 400, () => post('{"post":9}', bearer)],
    ['a body over 1 MB', 413, () => post(new Blob([ALL, ' '.repeat(2 ** 20)]).stream(), bearer)],
  ])('refuses %s, and purges nothing', async (_, status, send) => {
    await site.get('/about/');
    expect((await send()).status).toBe(status);
    expect((await site.get('/about/')).hit).toBe(true);
  });

  it('is off without a secret, as are the counters', async () => {
    const open = await frontend(wordpress.url, undefined, { secret: undefined });
    const metrics = await open.get('/_wp-node/metrics', { authorization: 'Bearer undefined' });
    expect([(await open.purge({ all: true })).status, metrics.status]).toEqual([401, 401]);
  });

  it('answers any body with 200 or 400', async () => {
    const field = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.array(fc.string({ unit: 'binary' })));
    const body = fc.oneof(
      fc.string(),
      fc.json(),
      fc.dictionary(fc.constantFrom('tags', 'paths', 'all', 'posts'), field).map(JSON.stringify),
    );
    const property = fc.asyncProperty(body, async (text) => [200, 400].includes((await post(text, bearer)).status));
    await fc.assert(property, { seed: 7, numRuns: 300 });
  });

  it('reads WordPress afresh for a path, and leaves other pages alone', async () => {
    await Promise.all([site.get('/counting-paces/'), site.get('/about/')]);
    await wordpress.php(`wp_update_post(['ID' => 31, 'post_content' => 'Sixty-two double paces.']);`);
    await site.purge({ paths: ['https://www.example.com/counting-paces'] });
    expect(await site.text('/counting-paces/')).toContain('Sixty-two double paces.');
    expect((await site.get('/about/')).hit).toBe(true);
  });
});

it('counts hits, misses, purges and requests to WordPress', async () => {
  const names = ['page_hits_total', 'page_misses_total', 'purges_total', 'wordpress_requests_total'];
  const read = () => Promise.all(names.map((name) => site.metric(name)));
  const before = await read();
  await site.purge({ tags: ['nothing'] });
  for (let visit = 0; visit < 3; visit += 1) await site.get('/panoramas/');
  const [hits, misses, purges, requests] = (await read()).map((count, at) => count - before[at]);
  expect([hits, misses, purges, requests > 0]).toEqual([2, 1, 1, true]);
});

it("keeps a CDN's keys within their limits, and still purges a page that has too many", () => {
  const tags = Array.from({ length: 5000 }, (_, at) => `my tag, №${at}`);
  const keys = surrogateKeys(tags, Infinity);
  expect(keys.join(' ')).toMatch(/^[!-+\--~ ]{1,1400}$/);
  for (const purged of [tags[0], tags.at(-1), '*'])
    expect(
      surrogateKeyBatches([purged])
        .flat()
        .some((key) => keys.includes(key)),
    ).toBe(true);
  expect(
    surrogateKeyBatches(['post:2'])
      .flat()
      .some((key) => surrogateKeys(['post:1'], Infinity).includes(key)),
  ).toBe(false);
});
