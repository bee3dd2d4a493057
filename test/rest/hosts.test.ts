import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseSettings, settingsSchema, urlNormalizationWarning } from '../../src/app/settings.ts';
import { frontend, SECRET } from '../support/frontend.ts';
import { findProgram } from '../support/programs.ts';
import { writeFolder } from '../support/theme.ts';
import { listening } from '../support/visitors.ts';
import { proxyTo, useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress({ plugins: { 'wp-node': 'plugin' }, constants: { WP_NODE_SECRET: SECRET } });
const THEME = {
  'views/index.njk': '{{ get_the_title() }}|{{ get_permalink() }}',
  'views/single.njk': '{{ get_the_title() }}|{{ get_the_author() }}',
  'views/home.njk': '{{ get_posts({ numberposts: -1, fields: "ids" }) | length }}|{{ next_posts_link("older") }}',
};
const ABOUT = 'About|/about/';
const WITH_PLUGIN = { secret: SECRET };
const SOURCES = [
  ['stock WordPress', {}],
  ['the plugin', WITH_PLUGIN],
];
const basic = (login) => `Basic ${btoa(login)}`;
const isRest = ({ url }) => url.includes('rest_route');
let log: string[];
let post: { path: string; title: string };
let appPassword: string;

beforeAll(async () => {
  [post, appPassword] = await wordpress.php(`
    add_post_meta(23, '_wp_old_slug', 'former');
    $post = ['path' => wp_make_link_relative(get_permalink(23)), 'title' => get_the_title(23)];
    return [$post, WP_Application_Passwords::create_new_application_password(1, ['name' => 'test'])[0]];`);
});

beforeEach(() => {
  log = [];
  const spy = vi.spyOn(process.stderr, 'write').mockImplementation((line) => log.push(JSON.parse(line).msg) > 0);
  return () => spy.mockRestore();
});

const open = (url, settings) => frontend(url, THEME, { secret: undefined, logLevel: 'warn', ...settings });

/** Runs PHP in each of WordPress's requests, for the length of the test. */
async function install(code, before = '') {
  const file = 'wp-content/mu-plugins/host.php';
  await wordpress.writeFile(file, `${before}<?php ${code}`);
  onTestFinished(() => wordpress.writeFile(file, '<?php'));
}

const named = (home, siteurl = home) =>
  `add_filter('option_home', fn () => '${home}', 99); add_filter('option_siteurl', fn () => '${siteurl}', 99);`;

/** A web server in front of WordPress, whose address WordPress takes for its own. */
async function host(intercept, code = '') {
  const proxy = await proxyTo(wordpress.url, intercept);
  await install(`${named(proxy.url)} $_SERVER['HTTP_HOST'] = '${new URL(proxy.url).host}'; ${code}`);
  return proxy;
}

async function expectServed(site, warning) {
  expect(await site.text('/about/')).toBe(ABOUT);
  expect((await site.get('/nothing-here/')).status).toBe(404);
  expect(log).toEqual([expect.stringMatching(warning)]);
}

it.each(SOURCES)('has no warning for a plain host and %s', async (_, settings) => {
  expect(await (await open(wordpress.url, settings)).text('/about/')).toBe(ABOUT);
  expect(log).toEqual([]);
});

describe('text around the JSON', () => {
  const NOTICE = `ini_set('display_errors', 1); error_reporting(E_USER_NOTICE); $say = fn () => trigger_error('Undefined key [0] of {"a":[]}');`;
  const UNBUFFERED = 'while (ob_get_level()) ob_end_flush(); flush();';

  it.each(SOURCES)('skips a byte-order mark, with %s', async (_, settings) => {
    await install('', '\uFEFF');
    await expectServed(await open(wordpress.url, settings), /byte-order mark.*UTF-8 without/);
  });

  it('skips notices before and after', async () => {
    await install(`ob_start(); ${NOTICE} $say(); add_action('shutdown', $say);`);
    await expectServed(await open(wordpress.url), /Notice: +Undefined key.*host\.php.*WP_DEBUG_DISPLAY/);
  });

  it('still has totals and refusals when a notice has cost PHP its headers', async () => {
    await wordpress.php(`update_option('show_on_front', 'posts');`);
    onTestFinished(() => wordpress.php(`update_option('show_on_front', 'page');`).then(() => {}));
    const clean = await (await open(wordpress.url, { logLevel: 'silent' })).text('/');
    await install(`${NOTICE} $say(); ${UNBUFFERED}`);
    const { status, headers } = await fetch(`${wordpress.url}/?rest_route=/none`);
    expect([status, headers.get('content-type')]).toEqual([200, expect.stringContaining('html')]);

    const site = await open(wordpress.url);
    expect(clean).toContain('older');
    expect(await site.text('/')).toBe(clean);
    await expectServed(site, /Notice/);
  });
});

describe('a hidden users route', () => {
  const onUsers = (code) => `if (strpos($_GET['rest_route'] ?? '', '/wp/v2/users') === 0) { ${code} }`;

  it.each([
    ['removed', `add_filter('rest_endpoints', fn ($all) => array_diff_key($all, ['/wp/v2/users' => 0]));`],
    ['redirected', onUsers(`header('Location: /', true, 302); exit;`)],
  ])('leaves the byline empty when it is %s', async (_, code) => {
    await install(code);
    const site = await open(wordpress.url);
    expect(await site.text(post.path)).toBe(`${post.title}|`);
    await expectServed(site, /users route.*bylines are empty/);
  });
});

describe('the way into WordPress', () => {
  it('needs no /wp-json/', async () => {
    const { url } = await host(({ url }, response, pass) =>
      url.startsWith('/wp-json') ? response.writeHead(404).end() : pass(),
    );
    await expectServed(await open(url), /wp-json\/ is missing or moved/);
  });

  it.each([
    ['redirected', `wp_redirect('https://www.example.test' . $_SERVER['REQUEST_URI']); exit;`],
    ['a holding page', `header_remove('Link'); status_header(200); exit('Soon');`],
    ['switched off', `wp_die('Headless', 403);`],
  ])('needs no front end: %s', async (_, code) => {
    await install(`add_action('template_redirect', function () { ${code} }, 0);`);
    await expectServed(await open(wordpress.url), /front end is redirected or switched off/);
  });

  it.each(SOURCES)('finds /wp-json/ when the web server redirects all else, with %s', async (_, settings) => {
    const other = await proxyTo(wordpress.url, (_request, response) => response.end('<html>A frontend</html>'));
    const { url } = await host(({ url }, response, pass) =>
      url.startsWith('/wp-json') ? pass() : response.writeHead(301, { location: other.url + url }).end(),
    );
    await expectServed(await open(url, settings), /so \/wp-json is used/);
    expect(JSON.stringify(other.requests)).not.toContain(SECRET);
  });
});

describe('names', () => {
  it.each(SOURCES)('never calls a Site Address that is the frontend, with %s', async (_, settings) => {
    const self = await proxyTo(wordpress.url);
    await install(named(self.url, wordpress.url));
    await expectServed(await open(wordpress.url, settings), /Site Address.*never called/);
    expect(self.requests).toEqual([]);
  });

  it('says so when the address leads to wp-node', async () => {
    const url = await listening(await open(wordpress.url));
    await expect(open(url)).rejects.toThrow(/is a wp-node server, not WordPress\. Set WP_URL/);
  });

  it.each(SOURCES)('keeps an internal name from visitors, with %s', async (_, settings) => {
    await install(named('http://cms.example.test'));
    const site = await open(wordpress.url, settings);
    const leadsTo = async (path) => (await site.get(path)).headers.get('location');
    expect(await leadsTo('/about')).toBe('/about/');
    expect(await leadsTo(post.path.replace(/[^/]+\/$/, 'former/'))).toBe(post.path);
    await expectServed(site, /reached at http:\/\/127.*calls itself http:\/\/cms\.example\.test/);
  });

  it.each([
    ['https://example.test/', 'https://example.test'],
    ['example.test/blog/wp-json', 'https://example.test/blog'],
    [' https://Example.test/wp-json/wp/v2/posts ', 'https://example.test'],
    ['https://example.test/index.php?rest_route=/', 'https://example.test'],
    ['ann:secret@localhost:8080/wp-admin/', 'http://localhost:8080'],
  ])('reads %s as %s', (typed, url) => {
    const config = parseSettings(settingsSchema, { url: typed });
    expect(config.url).toBe(url);
    expect(urlNormalizationWarning(typed, config)).toContain(`taken to be ${url}.`);
    expect(urlNormalizationWarning(url, config)).toBeUndefined();
  });

  it('warns once of an address that had to be tidied', async () => {
    await expectServed(await open(`${wordpress.url.replace('http://', '')}/wp-json/`), /taken to be/);
  });

  it('follows a redirect to where WordPress has moved, once', async () => {
    const old = await proxyTo(wordpress.url, ({ url }, response) =>
      response.writeHead(301, { location: wordpress.url + url }).end(),
    );
    await expectServed(await open(old.url), /redirects to .* Set WP_URL to that/);
    expect(old.requests).toHaveLength(1);
  });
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
