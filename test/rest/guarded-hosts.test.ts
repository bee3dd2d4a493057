import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { parseSettings, settingsSchema } from '../../src/app/settings.ts';
import { ABOUT, open, SOURCES, useUnusualHost, WITH_PLUGIN } from '../support/hosts.ts';
import { findProgram } from '../support/programs.ts';
import { writeFolder } from '../support/theme.ts';

const { wordpress, log, install, host, expectServed } = useUnusualHost();
const basic = (login) => `Basic ${btoa(login)}`;
const isRest = ({ url }) => url.includes('rest_route');
let appPassword: string;

beforeAll(async () => {
  appPassword = await wordpress.php(
    `return WP_Application_Passwords::create_new_application_password(1, ['name' => 'test'])[0];`,
  );
});

describe('HTTP Basic authentication', () => {
  const LOGIN = 'staging:p@ss:word';
  const gate = (...logins) =>
    host((request, response, pass) =>
      logins.map(basic).includes(request.headers.authorization)
        ? pass()
        : response.writeHead(401, { 'www-authenticate': 'Basic realm="Staging"' }).end('<h1>401</h1>'),
    );

  it.each(SOURCES)('is sent with every request, with %s', async (_, settings) => {
    const { url, requests } = await gate(LOGIN);
    await expectServed(await open(url, { ...settings, basicAuth: LOGIN }), /behind HTTP Basic.*\/wp-content\//);
    expect(new Set(requests.map(({ headers }) => headers.authorization))).toEqual(new Set([basic(LOGIN)]));
    expect(requests.map(({ method }) => method)).toContain('HEAD');
  });

  it('may be in the address, which is logged without it', async () => {
    const { url } = await gate(LOGIN);
    await expectServed(await open(url.replace('//', '//staging:p%40ss%3Aword@')), /behind HTTP Basic/);
    expect(log.join()).not.toMatch(/staging|p%40ss|p@ss/);
    expect(() => parseSettings(settingsSchema, { url: 'ann:12/34@example.test' })).toThrow(/not percent-encoded/);
  });

  it('names the setting when it is missing or wrong', async () => {
    const { url } = await gate(LOGIN);
    await expect(open(url)).rejects.toThrow(/Set WP_BASIC_AUTH to name:password/);
    await expect(open(url, { basicAuth: 'staging:wrong' })).rejects.toThrow(/did not accept.*Check WP_BASIC_AUTH/);
  });

  it('does without an Application Password that it turns away', async () => {
    const { url } = await gate(LOGIN);
    await expectServed(await open(url, { basicAuth: LOGIN, username: 'admin', appPassword }), /password file/);
  });

  it('uses one that it lets through, but never as the login for every request', async () => {
    const { url } = await gate(LOGIN, `admin:${appPassword}`);
    await open(url, { basicAuth: LOGIN, username: 'admin', appPassword });
    expect(log).toEqual([expect.stringMatching(/browsers will ask/)]);
    await expect(open(url, { basicAuth: `admin:${appPassword}` })).rejects.toThrow(/also logs in to WordPress/);
  });
});

describe('what stands in front', () => {
  it('waits as long as a 429 asks, and sends nothing during a long pause', async () => {
    const proxy = await host();
    const site = await open(proxy.url);
    let refusedAt: number;
    proxy.intercept = (_request, response, pass) => {
      refusedAt ??= performance.now();
      return performance.now() < refusedAt + 950 ? response.writeHead(429, { 'retry-after': '1' }).end() : pass();
    };
    await expectServed(site, /429.*WP_NODE_CONCURRENCY/);

    const date = new Date(Date.now() + 30_000).toUTCString();
    proxy.intercept = (_request, response) => response.writeHead(429, { 'retry-after': date }).end();
    expect((await site.get('/guides/')).status).toBe(503);
    proxy.requests.length = 0;
    expect((await site.get('/trails/')).status).toBe(503);
    expect(proxy.requests).toEqual([]);
  });

  it('gets the new post after a purge, past a cache that ignores no-cache', async () => {
    const stored = new Map();
    const proxy = await host(async (request, response, pass) => {
      if (!isRest(request)) return pass();
      const state = stored.has(request.url) ? 'HIT' : 'MISS';
      if (state === 'MISS') stored.set(request.url, await fetch(wordpress.url + request.url));
      const answer = stored.get(request.url).clone();
      response.writeHead(answer.status, { 'content-type': 'application/json', 'x-cache': state });
      response.end(await answer.text());
    });
    const site = await open(proxy.url);
    await expectServed(site, /A cache stands in front.*x-cache: MISS/);

    const rename = (title) =>
      wordpress.php(`return wp_update_post(['ID' => get_page_by_path('about')->ID, 'post_title' => '${title}']);`);
    onTestFinished(() => rename('About').then(() => {}));
    await site.app.purge({ posts: [await rename('Renamed')] });
    expect(await site.text('/about/')).toBe('Renamed|/about/');
  });
});

describe('hosts that cannot be served', () => {
  const CLOSED = `add_filter('rest_authentication_errors', fn () => new WP_Error('rest_not_logged_in', 'No.', ['status' => 401]));`;

  it.each([
    [
      'HTML',
      `exit('<html><title>Just a moment</title><script>\n[]\n</script>');`,
      /HTML titled "Just a moment".*firewall/,
    ],
    ['a PHP error', `exit('Fatal error: f([]) in x.php');`, /PHP error \(Fatal error: f\(\[\]\) in x\.php\)\. Mend/],
    ['a closed API', CLOSED, /rest_not_logged_in.*closed to visitors.*install the wp-node plugin/],
  ])('names %s and the cure, and keeps no 404', async (_, code, message) => {
    const site = await open(wordpress.url);
    await install(code);
    await expect(open(wordpress.url)).rejects.toThrow(message);
    for (const path of ['/about/', '/author/admin/']) expect((await site.get(path)).status).toBe(503);
    expect(log).toEqual([expect.stringMatching(message), expect.stringMatching(message)]);
    await install('');
    await expect.poll(() => site.text('/about/')).toBe(ABOUT);
  });

  it('serves a closed API through the plugin', async () => {
    await install(CLOSED);
    expect(await (await open(wordpress.url, WITH_PLUGIN)).text('/about/')).toBe(ABOUT);
  });

  it('names a stripped Authorization header', async () => {
    const { url } = await host((request, _response, pass) => {
      delete request.headers.authorization;
      pass();
    });
    await expect(open(url, { username: 'admin', appPassword })).rejects.toThrow(
      /strips the Authorization.*CGIPassAuth/,
    );
  });

  it.runIf(findProgram('openssl'))('names a bad certificate, and a host without https', async () => {
    const file = join(writeFolder(), 'pem');
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost'.split(' ');
    execFileSync('openssl', [...request, '-keyout', `${file}.key`, '-out', file], { stdio: 'ignore' });
    const server = createServer({ key: readFileSync(`${file}.key`), cert: readFileSync(file) }).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    await expect(open(`https://127.0.0.1:${server.address().port}`)).rejects.toThrow(
      /not trusted.*NODE_EXTRA_CA_CERTS/,
    );
    await expect(open(wordpress.url.replace('http', 'https'))).rejects.toThrow(/does not speak https/);
  });
});
