import { createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { useConnectedWordPress } from '../../support/connected.ts';
import { SECRET } from '../../support/frontend.ts';
import { fromPhp, PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { writeFolder } from '../../support/theme.ts';
import { proxyTo } from '../../support/wordpress.ts';

const wordpress = useConnectedWordPress();
usePlainTheme(wordpress);
const HIDDEN = /THE-TEXT|THE-COMMENT/;
const isRest = ({ url }) => url.includes('rest_route=');
const isVisitAtRoute = ({ url }) => url.includes('/v1/query');

/** A frontend that reaches WordPress through a web server. `intercept` sees only the requests that `isChosen` accepts. */
async function behindWebServer(isChosen = (_request) => false, intercept = undefined, theme = PLAIN_THEME) {
  const { url, requests } = await proxyTo(wordpress.url, (request, response, pass) =>
    isChosen(request) ? intercept(request, response) : pass(),
  );
  return { site: await wordpress.frontend(theme, { url }), requests };
}

describe('a visit', () => {
  it("goes to the page's own URL, and never with the secret", async () => {
    const theme = { 'views/index.njk': '{{ the_content() }}{{ get_posts(name="club")[0].post_title }}' };
    const { site, requests } = await behindWebServer(undefined, undefined, theme);
    expect(await site.text('/club/?a=1')).toMatch(/THE-TEXT.*Club/s);
    expect(requests.map(({ url }) => url)).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^\/club\/\?a=1&wp-node-visit=page\.\w{24}$/),
        expect.stringMatching(/^\/\?wp-node-visit=posts\.\w{24}$/),
      ]),
    );
    expect(requests.filter(isVisitAtRoute)).toEqual([]);
    expect(JSON.stringify(requests.filter((request) => !isRest(request)))).not.toContain(SECRET);
  });

  it('sends params that are too long for a header in the body', async () => {
    const views = Array.from({ length: 100 }, (_, at) => [`views/${'long-name-'.repeat(6)}${at}.njk`, '']);
    const theme = { ...PLAIN_THEME, ...Object.fromEntries(views) };
    const { site, requests } = await behindWebServer(undefined, undefined, theme);
    expect(await site.text('/club/')).toContain('THE-TEXT');
    expect(requests.filter(({ url }) => url.startsWith('/club/'))).toMatchObject([{ method: 'POST' }]);
    expect(requests.filter(isVisitAtRoute)).toEqual([]);
  });

  it('is printed by explain with its purpose, and without its token', async () => {
    const theme = writeFolder({ 'views/index.njk': '{{ get_posts(name="club") | length }}' });
    const { stdout } = await runCli(['explain', '/about/?a=1', '--url', wordpress.url, '--theme', theme], {
      env: { WP_NODE_SECRET: SECRET },
    });
    expect(stdout).toContain('200 GET /about/?a=1 (visit: page)\n');
    expect(stdout).toMatch(/200 GET \/ \(visit: posts\) \{.*"club"/);
  });

  it('meets a gate that reads REQUEST_URI while plugins load', async () => {
    await standIn(
      wordpress,
      `if (str_starts_with($_SERVER['REQUEST_URI'], '/club/')) {
        add_action('template_redirect', fn () => wp_die('Members only', '', 403));
      }`,
    );
    const site = await wordpress.frontend(PLAIN_THEME);
    expect(await site.get('/club/')).toMatchObject({ status: 403, text: expect.not.stringMatching(HIDDEN) });
  });

  it('uses only the REST route if the web server blocks every page', async () => {
    const { site, requests } = await behindWebServer(
      (request) => !isRest(request),
      (_, response) => response.writeHead(403).end('Blocked'),
    );
    expect(await site.get('/club/')).toMatchObject({ status: 200, text: expect.stringContaining('THE-TEXT') });
    expect(requests.filter(({ url }) => url.startsWith('/club/'))).toEqual([]);
  });
});

describe('a signature', () => {
  const encode = (address) => Buffer.from(JSON.stringify({ address, token: 'abc' })).toString('base64url');
  const sign = (params, secret = SECRET) =>
    `sha256=${createHmac('sha256', secret).update(`visit.${params}`).digest('hex')}`;
  const PARAMS = encode('/club/');
  const request = (path, signature) =>
    fromPhp(wordpress, path, { 'x-wp-node-params': PARAMS, 'x-wp-node-secret': signature });

  it('gets a visit', async () => {
    const { text } = await request('/club/?wp-node-visit=page.abc', sign(PARAMS));
    expect(JSON.parse(text)).toMatchObject({ token: 'abc', kind: 'page', posts: [{ slug: 'club' }] });
  });

  it.each([
    ['made with another secret', sign(PARAMS, 'another-secret')],
    ['made for other params', sign(encode('/about/'))],
    ['empty', ''],
  ])('gets the PHP page if it is %s', async (_, signature) => {
    const { text } = await request('/club/?wp-node-visit=page.abc', signature);
    expect(text).toMatch(/^<!doctype html>.*PHP-HEADER/s);
  });

  it("does not open the plugin's routes", async () => {
    expect((await request('/?rest_route=/wp-node/v1/site', sign(PARAMS))).status).toBe(401);
    const { text } = await request('/?rest_route=/wp-node/v1/site&wp-node-visit=page.abc', sign(PARAMS));
    expect(JSON.parse(text)).toMatchObject({ kind: 'page' });
  });
});

describe("the web server's own response to one URL", () => {
  async function open(respond) {
    const { site } = await behindWebServer(({ url }) => url.startsWith('/club/'), respond);
    expect((await site.get('/about/')).status).toBe(200);
    return site.get('/club/');
  }

  it.each([403, 410])('is forwarded if it is a %i', async (status) => {
    expect(await open((_, response) => response.writeHead(status).end('No'))).toMatchObject({ status, text: 'No' });
  });

  it("is forwarded without the visit's parameter if it is a redirect", async () => {
    const { status, headers } = await open(({ url }, response) =>
      response.writeHead(301, { location: `https://elsewhere.test/new${url}` }).end(),
    );
    expect([status, headers.get('location')]).toEqual([301, 'https://elsewhere.test/new/club/']);
  });

  it('sends the visitor to the backend if it asks for a login', async () => {
    const { status, headers } = await open((_, response) =>
      response.writeHead(401, { 'www-authenticate': 'Basic realm="Staff"' }).end(),
    );
    expect([status, headers.get('location')]).toEqual([302, `${wordpress.url}/club/`]);
  });

  it('is an outage if it is a 500', async () => {
    expect(await open((_, response) => response.writeHead(500).end())).toMatchObject({
      status: 503,
      text: expect.not.stringMatching(HIDDEN),
    });
  });

  it.each([200, 404, 405])('leaves the decision to a visit at the REST route if it is a %i', async (status) => {
    expect(await open((_, response) => response.writeHead(status).end('A cached page'))).toMatchObject({
      status: 200,
      text: expect.stringMatching(/OUR-HEADER.*THE-TEXT/s),
    });
  });
});
