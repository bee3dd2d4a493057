import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createApp } from '../../src/index.ts';
import { RestClient } from '../../src/rest/client.ts';
import { extractJson } from '../../src/rest/extract-json.ts';
import { frontend } from '../support/frontend.ts';
import { composer } from '../support/theme.ts';
import { proxyTo, serveOnce, useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const TITLE = { 'views/index.njk': '{{ get_the_title() }}' };

async function behindProxy(theme, settings) {
  const proxy = await proxyTo(wordpress.url);
  const site = await frontend(proxy.url, theme, settings);
  proxy.requests.length = 0;
  return { proxy, site, asked: (pattern) => proxy.requests.filter(({ url }) => pattern.test(url)) };
}

describe('requests', () => {
  it('makes one of the lookups by id that sibling partials make', async () => {
    const { site, asked } = await behindProxy({
      'views/index.njk': '{% for id in range(27, 37) %}{% include "card" %}{% endfor %}',
      'views/card.njk': '{{ found.ID }} ',
      'composers/Card.ts': composer('async with() { return { found: await this.wp.get_post(this.data.id) }; }'),
    });
    expect(await site.text('/about/')).toBe('27 28 29 30 31 32 33 34 35 36');
    expect(asked(/include=.*\b(27|36)\b/)).toHaveLength(1);
  });

  it('merges identical requests in flight', async () => {
    const theme = { 'views/index.njk': '{{ api("/wp/v2/posts/23").slug }}' };
    const { site, asked } = await behindProxy(theme, { pageCache: false });
    const texts = await Promise.all(Array.from({ length: 20 }, () => site.text('/about/')));
    expect(new Set(texts)).toEqual(new Set(['taking-a-bearing']));
    expect(asked(/posts\/23/)).toHaveLength(1);
  });

  it('sends no more at once than it is allowed', async () => {
    const theme = {
      'views/index.njk': '{% for id in range(27, 37) %}{{ api("/wp/v2/posts/" + id) and 1 }}{% endfor %}',
    };
    const { site, proxy } = await behindProxy(theme, { concurrency: 2 });
    await Promise.all(['/about/', '/guides/', '/', '/trails/'].map((path) => site.get(path)));
    const openAt = (time) => proxy.requests.filter(({ started, ended }) => started <= time && time < ended - 2).length;
    expect(Math.max(...proxy.requests.map(({ started }) => openAt(started)))).toBe(2);
  });

  it('sends the Application Password for settings and menus alone', async () => {
    const appPassword = await wordpress.php(
      `return WP_Application_Passwords::create_new_application_password(1, ['name' => 'test'])[0];`,
    );
    const { site, proxy } = await behindProxy(undefined, { username: 'admin', appPassword });
    expect(await site.text('/about/')).toContain('OpenStreetMap');
    const routes = proxy.requests
      .filter(({ headers }) => headers.authorization)
      .map(({ url }) => /v2\/([\w-]+)/.exec(url)[1]);
    expect(routes).toEqual(['menus', 'menu-items']);
  });
});

describe('the client', () => {
  function clientOf(url, options = {}) {
    const client = new RestClient({ url, timeout: 30_000, concurrency: 1, frontend: '', warn() {}, ...options });
    onTestFinished(() => client.close());
    return client;
  }

  it('reads by POST, so that a password stays out of the address', async () => {
    const id = await wordpress.php(
      `return wp_insert_post(['post_content' => 'Inside', 'post_password' => 'open', 'post_status' => 'publish']);`,
    );
    const read = (password) => clientOf(wordpress.url).post(`/wp/v2/posts/${id}?_method=GET`, { password });
    expect((await read('open')).data.content.rendered).toContain('Inside');
    await expect(read('shut')).rejects.toMatchObject({ code: 'rest_post_incorrect_password', status: 403 });
  });

  it("keeps a visit, and the login with it, on WordPress's origin", async () => {
    const other = await proxyTo(wordpress.url);
    const proxy = await proxyTo(wordpress.url, (_request, response) => response.end());
    const { host } = new URL(other.url);
    const client = clientOf(proxy.url, { basicAuth: 'ann:hush' });
    for (const path of [`@${host}/`, `//${host}/`]) await client.fetchFromHost(path, { method: 'POST', body: '' });
    expect(proxy.requests.map(({ headers }) => headers.authorization)).toEqual(
      Array(2).fill(`Basic ${btoa('ann:hush')}`),
    );
    expect(other.requests).toEqual([]);
  });
});

describe('finding JSON', () => {
  const answers = fc.oneof(
    fc.constant([]),
    fc.array(fc.record({ id: fc.nat(), title: fc.string(), tags: fc.constant([]) })),
  );
  const noise = fc.constantFrom(
    ...['', '\uFEFF\uFEFF', '\n\n', '<!-- Cached [1] -->', '\nWarning: Undefined array key "a[" in x.php on line 3\n'],
    '<br />\n<b>Notice</b>:  f([]) of {"a":1} in <b>x.php</b> on line <b>3</b><br />\n',
    '<div id="error"><p><strong>WordPress database error:</strong> [Table "x" is full]</p></div>',
  );

  it('finds the answer whatever PHP prints around it', () => {
    const property = fc.property(noise, answers, noise, (before, answer, after) => {
      expect(extractJson(before + JSON.stringify(answer) + after)?.data).toEqual(answer);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it('finds nothing in an answer that was cut short', () => {
    const property = fc.property(noise, answers, fc.nat(), (before, answer, at) => {
      const json = JSON.stringify(answer);
      expect(extractJson(before + json.slice(0, at % json.length))).toBeUndefined();
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('faults', () => {
  it.each([
    ['a dropped connection', (response) => response.destroy()],
    ['a 502', (response) => response.writeHead(502).end('Bad Gateway')],
  ])('tries a read again after %s, but not for ever', async (_, fail) => {
    const { site, proxy, asked } = await behindProxy(TITLE);
    let failures = 2;
    proxy.intercept = ({ url }, response, pass) => (url.includes('/pages') && failures-- > 0 ? fail(response) : pass());
    expect(await site.text('/about/')).toBe('About');

    failures = Infinity;
    const { status, headers } = await site.get('/guides/');
    expect([status, headers.get('retry-after')]).toEqual([503, '5']);
    expect(asked(/pages.*slug=guides/)).toHaveLength(3);
  });

  it.each([
    ['a PHP error', 500, '{"code":"internal_server_error","message":"Critical error"}'],
    ['an API closed to visitors', 401, '{"code":"rest_not_logged_in","message":"No"}'],
    ['a missing route', 404, '{"code":"rest_no_route","message":"No route"}'],
    ['HTML in place of JSON', 200, '<html>Checking your browser</html>'],
    ['JSON of another shape', 200, '{"blocked":true}'],
  ])('answers 503 for %s, never 404, and does not remember it', async (_, status, body) => {
    const { site, proxy } = await behindProxy(TITLE);
    proxy.intercept = (_request, response) => response.writeHead(status).end(body);
    expect((await site.get('/about/')).status).toBe(503);
    proxy.intercept = (_request, _response, pass) => pass();
    await expect.poll(() => site.text('/about/')).toBe('About');
  });

  it('gives up on a request that takes too long', async () => {
    const { site, proxy } = await behindProxy(TITLE, { timeout: 3 });
    proxy.intercept = () => {};
    expect((await site.get('/about/')).status).toBe(503);
  });

  it("follows no redirect to another host, which would get the site's credentials", async () => {
    const url = await serveOnce((request, response) =>
      response.writeHead(301, { location: wordpress.url.replace('127.0.0.1', 'localhost') + request.url }).end(),
    );
    await expect(createApp({ url })).rejects.toThrow(/a redirect to http:\/\/localhost/);
  });
});
