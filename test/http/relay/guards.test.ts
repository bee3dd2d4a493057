import { describe, expect, it, onTestFinished } from 'vitest';
import { useConnectedWordPress } from '../../support/connected.ts';
import { SECRET } from '../../support/frontend.ts';
import { named } from '../../support/hosts.ts';
import { useShop } from '../../support/shop.ts';
import { fromPhp, PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { submit } from '../../support/visitors.ts';
import { proxyTo } from '../../support/wordpress.ts';

const wordpress = useConnectedWordPress();
usePlainTheme(wordpress);
const timesSent = useShop(wordpress);
const open = (settings, files) => wordpress.frontend({ ...PLAIN_THEME, ...files }, settings);
const AJAX = '/wp-admin/admin-ajax.php';

/** A frontend whose POSTs to WordPress can be held back or dropped. */
async function openThroughProxy(onPost, settings) {
  const proxy = await proxyTo(wordpress.url);
  await standIn(wordpress, `${named(proxy.url)} $_SERVER['HTTP_HOST'] = '${new URL(proxy.url).host}';`);
  const site = await open({ url: proxy.url, ...settings });
  await site.get('/rsvp/');
  proxy.intercept = (request, response, pass) => (request.method === 'POST' ? onPost(response, pass) : pass());
  proxy.requests.length = 0;
  return { site, proxy };
}

describe('the relay is a logged-out visitor', () => {
  it("whatever the visitor's login cookie", async () => {
    const cookie = await wordpress.php(
      `return LOGGED_IN_COOKIE . '=' . rawurlencode(wp_generate_auth_cookie(1, time() + 600, 'logged_in'));`,
    );
    expect((await fromPhp(wordpress, `${AJAX}?action=say`, { cookie })).text).toContain('admin');
    const site = await open();
    expect((await submit(site, AJAX, { action: 'say', say: 'hi' }, { cookie })).text).toBe(
      '"hi guest at 198.51.100.1"',
    );
    expect((await submit(site, '/rsvp/', { guest: 'Ed' }, { cookie })).text).toContain('Ed, guest');
  });

  it('who is given no login cookie', async () => {
    expect((await submit(await open(), AJAX, { action: 'login' })).headers.getSetCookie()).toEqual(['seen=1']);
  });

  it("whose request has no credentials and no claims about the visitor's address", async () => {
    const names = [
      'authorization',
      'x-wp-node-secret',
      'x_wp_node_visitor',
      'x-forwarded-for',
      'x-real-ip',
      'x-original-url',
    ];
    const headers = { ...Object.fromEntries(names.map((name) => [name, 'FORGED'])), 'x-shop-token': 'kept' };
    const { text } = await submit(await open(), AJAX, { action: 'headers' }, headers);
    expect(text).not.toMatch(new RegExp(`FORGED|${SECRET}`));
    expect(JSON.parse(text)).toMatchObject({ HTTP_X_SHOP_TOKEN: 'kept', REMOTE_ADDR: '198.51.100.1' });

    // Another plugin may show these headers, as this one does.
    const { HTTP_X_WP_NODE_SECRET: secret, HTTP_X_WP_NODE_RELAY: relay } = JSON.parse(text);
    const replayed = { 'x-wp-node-secret': secret, 'x-wp-node-relay': relay, 'x-wp-node-params': relay };
    expect((await fromPhp(wordpress, '/wp-json/wp-node/v1/site', replayed)).status).toBe(401);
  });
});

it("sends nothing to WordPress's other scripts and routes", async () => {
  const { site, proxy } = await openThroughProxy((_, pass) => pass());
  const scripts = [
    '/wp-login.php',
    '/xmlrpc.php',
    '/wp-admin/',
    '/wp-admin/options.php',
    '//wp-admin/',
    '//wp-content/plugins/wp-node/includes/',
    '/club/..%2fwp-admin/',
    '/wp-cron.php',
    '/wp-login%2Ephp',
    `${AJAX}/../options.php`,
    '/wp-content/plugins/wp-node/wp-node.php',
    '/wp-content/a.php/b.css',
    '/wp-content/%2e%2e%2fa.css',
  ];
  const routes = ['/wp/v2/users', '/WP/v2/users', '//wp/v2/users', '/wp-node/v1/site', '/batch/v1', '/'];
  const paths = routes.flatMap((route) => [
    `/wp-json${route}`,
    `/?rest_route=${route}`,
    `/wp-json/shop/v1/say?rest.route=${route}`,
  ]);
  for (const path of [...scripts, ...paths]) {
    const statuses = [(await site.get(path)).status, (await submit(site, path, { a: 1 })).status];
    expect([path, statuses.filter((status) => status < 300)]).toEqual([path, []]);
  }
  expect(proxy.requests.filter(({ method, url }) => method === 'POST' || /\.php|wp\/v2\/users/i.test(url))).toEqual([]);

  for (const path of ['/wp-json/shop/v1/say', '/rsvp/']) {
    expect((await submit(site, path, { rest_route: '/wp/v2/users', _method: 'GET', say: 'own' })).text).not.toContain(
      '"slug"',
    );
  }
});

it('keeps the checked route behind more parameters than PHP reads', async () => {
  const { text } = await (await open()).get(`/wp-json/wp/v2/users?rest_route=/shop/v1/say&${'a&'.repeat(1100)}`);
  expect(text).not.toContain('"slug"');
});

it('sends no form to another script that loads WordPress', async () => {
  await wordpress.writeFile('tools/index.php', `<?php require '../wp-load.php'; note($_POST['say']);`);
  await submit(await open(), '/tools/index.php/', { say: 'tool' });
  await submit(await open(), '/tools/', { say: 'tool' });
  expect(await timesSent('tool')).toBe(0);
});

it('lets a form take longer than a page may render', async () => {
  await standIn(wordpress, `if (isset($_POST['guest'])) sleep(4);`);
  const site = await open({ renderTimeout: 3 });
  await site.get('/rsvp/');
  expect((await submit(site, '/rsvp/', { guest: 'Slow' })).text).toContain('Thanks, Slow');
});

it("opens those of core's routes that the theme lists", async () => {
  const site = await open({}, { 'theme.ts': `export default { restRoutes: ['wp/v2/search', 'wp-node/*'] };` });
  expect(JSON.parse(await site.text('/wp-json/wp/v2/search?search=club'))).toMatchObject([
    { url: `${wordpress.frontendUrl}/club/` },
  ]);
  for (const route of ['wp/v2/posts', 'wp-node/v1/site'])
    expect((await site.get(`/wp-json/${route}`)).status).toBe(404);
});

it.each([[{ relay: 'off' }], [{ basicAuth: 'name:password' }], [{ secret: undefined }]])(
  'relays nothing with %o',
  async (settings) => {
    const site = await open(settings);
    expect((await site.get('/rsvp/')).status).toBe(200);
    for (const path of [AJAX, '/wp-json/shop/v1/say', '/rsvp/']) {
      expect((await submit(site, path, { action: 'say', say: 'off', guest: 'off' })).status).toBe(405);
    }
    expect(await timesSent('off')).toBe(0);
  },
);

describe('past a limit', () => {
  it('of size or rate, a request is refused and not sent', async () => {
    const site = await open({ relayMaxBody: 2, relayRate: 2 });
    const say = (word, address) => submit(site, AJAX, { action: 'say', say: word }, { address });
    expect((await say('x'.repeat(2 ** 21), '198.51.100.9')).status).toBe(413);
    const statuses = [];
    for (const host of [1, 1, 1, 2]) statuses.push((await say('often', `198.51.100.${host}`)).status);
    expect([statuses, await timesSent('often')]).toEqual([[200, 200, 429, 200], 3]);
  });

  it('of waiting requests, pages are still served', async () => {
    const held = [];
    const { site } = await openThroughProxy((response) => held.push(response), { concurrency: 2 });
    const sent = Array.from({ length: 70 }, () => submit(site, AJAX, { action: 'say' }));
    expect(await sent.at(-1)).toMatchObject({ status: 503, text: expect.stringContaining('was not sent') });
    expect((await site.get('/club/')).status).toBe(200);
    expect(held).toHaveLength(1);
  });
});

describe('when WordPress fails', () => {
  it.each([
    ['drops the connection', (response) => response.destroy()],
    ['answers 502', (response) => response.writeHead(502).end()],
    ['does not answer in time', () => {}],
  ])('and %s, a form is not sent again', async (_, fail) => {
    for (const path of [AJAX, '/rsvp/']) {
      const { site, proxy } = await openThroughProxy(fail, { relayTimeout: 0.5 });
      expect(await submit(site, path, { guest: 'Flo' })).toMatchObject({
        status: 504,
        text: expect.stringContaining('may not have been sent'),
      });
      expect(proxy.requests.filter(({ method }) => method === 'POST')).toHaveLength(1);
    }
  });

  it('and cannot be reached, the visitor is told that the form was not sent', async () => {
    const site = await open();
    await wordpress.offline();
    onTestFinished(wordpress.online);
    for (const path of [AJAX, '/rsvp/']) {
      expect(await submit(site, path, { guest: 'Gus' })).toMatchObject({
        status: 503,
        text: expect.stringContaining('was not sent'),
      });
    }
    const { text } = await submit(site, AJAX, {}, { accept: 'application/json' });
    expect(JSON.parse(text).code).toBe('not_sent');
  });
});
