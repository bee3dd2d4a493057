import { describe, expect, it } from 'vitest';
import { useConnectedWordPress } from '../../support/connected.ts';
import { PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';

const wordpress = useConnectedWordPress();
const club = usePlainTheme(wordpress);
const open = async (path, settings) => (await wordpress.frontend(PLAIN_THEME, settings)).get(path);

describe.each([
  ['with the plugin', {}],
  ['on stock WordPress', { secret: undefined }],
])('%s', (_, settings) => {
  it.each([
    ['app/uploads/route.gpx', '/app/uploads/route.gpx'],
    ['files/brochure.pdf', '/files/brochure.pdf'],
    ['forum/index.php', '/forum/'],
  ])("sends a visitor to %s on WordPress's host", async (file, path) => {
    await wordpress.writeFile(file, 'Not WordPress.');
    const { status, headers } = await open(path, settings);
    expect([status, headers.get('location')]).toEqual([302, wordpress.url + path]);
  });

  it('has a 404 for a file that is not there', async () => {
    expect((await open('/files/missing.pdf', settings)).status).toBe(404);
  });

  it('serves a tag that is named wp-admin', async () => {
    await wordpress.php(`wp_set_post_tags(${club.id}, 'wp-admin');`);
    expect(await open('/tag/wp-admin/', settings)).toMatchObject({
      status: 200,
      text: expect.stringContaining('Club'),
    });
  });
});

it('sends a visitor to the login over https, though WordPress is reached over http', async () => {
  const secure = wordpress.url.replace('http:', 'https:');
  await standIn(
    wordpress,
    `foreach (['home', 'siteurl'] as $name) add_filter("option_$name", fn () => '${secure}', 99);
    add_action('template_redirect', function () { if (is_single('club')) { wp_redirect(wp_login_url()); exit; } });`,
  );
  expect((await open('/club/')).headers.get('location')).toBe(`${secure}/wp-login.php`);
});

it("keeps the REST API on WordPress's host if Site Address is the frontend, so that the editor can save", async () => {
  await standIn(wordpress, `add_filter('option_home', fn () => 'https://www.frontend.test', 99);`);
  expect(await wordpress.php(`return rest_url('wp/v2/posts');`)).toBe(`${wordpress.url}/wp-json/wp/v2/posts`);
});

it('survives any of its hooks being called with too few arguments, or with others', async () => {
  const { called, failed } = await wordpress.php(`
    $called = 0; $failed = [];
    foreach ($GLOBALS['wp_filter'] as $hook => $callbacks) foreach (array_merge(...$callbacks->callbacks) as $callback) {
      // These take no arguments, and end the request.
      if (!is_callable($callback['function']) || preg_match('/^(admin_post_|shutdown)/', $hook)) continue;
      $file = (new ReflectionFunction(Closure::fromCallable($callback['function'])))->getFileName();
      if (!str_contains((string) $file, '/plugins/wp-node/')) continue;
      foreach ([[''], [null], [home_url('/')], [[], 'x', null], [new stdClass(), -1, [], false]] as $args) {
        $called++;
        try { $callback['function'](...array_slice($args, 0, $callback['accepted_args'])); }
        catch (Error $error) { $failed[] = "$hook: {$error->getMessage()}"; }
      }
    }
    return compact('called', 'failed');`);
  expect(failed).toEqual([]);
  expect(called).toBeGreaterThan(200);
});
