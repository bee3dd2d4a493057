import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { parseSettings, settingsSchema, urlNormalizationWarning } from '../../src/app/settings.ts';
import { SECRET } from '../support/frontend.ts';
import { ABOUT, named, open, SOURCES, useUnusualHost } from '../support/hosts.ts';
import { listening } from '../support/visitors.ts';
import { proxyTo } from '../support/wordpress.ts';

const { wordpress, log, install, host, expectServed } = useUnusualHost();
let post: { path: string; title: string };

beforeAll(async () => {
  post = await wordpress.php(`
    add_post_meta(23, '_wp_old_slug', 'former');
    return ['path' => wp_make_link_relative(get_permalink(23)), 'title' => get_the_title(23)];`);
});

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
