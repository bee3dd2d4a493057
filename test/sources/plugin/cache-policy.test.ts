import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runCli, serveTheme } from '../../support/cli.ts';
import { useConnectedWordPress } from '../../support/connected.ts';
import { SECRET } from '../../support/frontend.ts';
import { PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';

const wordpress = useConnectedWordPress();
const club = usePlainTheme(wordpress);
const WITH_CDN = { ...PLAIN_THEME, 'theme.ts': 'export default { onPurge() {} };' };
const CONSTANT = `defined('DONOTCACHEPAGE') || define('DONOTCACHEPAGE', true);`;
const inContent = (php) =>
  `add_filter('the_content', function () { if (doing_filter('get_the_excerpt')) return ''; ${php} return 'token-' . wp_rand(); });`;

async function twice(site, path) {
  const answers = [await site.get(path), await site.get(path)];
  return { control: answers[1].headers.get('cache-control'), isSame: answers[0].text === answers[1].text };
}

describe('a page that WordPress forbids to cache', () => {
  const PRIVATE = { control: 'private, no-store', isSame: false };

  it.each([CONSTANT, 'nocache_headers();', `header('Cache-Control: private');`, `header('Pragma: no-cache');`])(
    'is made for each visitor after %s',
    async (php) => {
      await standIn(wordpress, inContent(php));
      expect(await twice(await wordpress.frontend(WITH_CDN), '/club/')).toEqual(PRIVATE);
    },
  );

  it("is one whose list has such a post's content, even in a cached fragment", async () => {
    await standIn(wordpress, inContent(CONSTANT));
    const list = '{% cache "list" %}{% for post in posts %}{{ the_content() }}{% endfor %}{% endcache %}';
    expect(await twice(await wordpress.frontend({ ...WITH_CDN, 'views/date.njk': list }), '/2001/')).toEqual(PRIVATE);
  });

  it.each(['/club/', '/nothing-here/'])('is not %s, though WordPress sends no-cache with a 404', async (path) => {
    await standIn(wordpress, inContent(''));
    const site = await wordpress.frontend(WITH_CDN);
    expect(await twice(site, path)).toEqual({ control: expect.stringContaining('s-maxage'), isSame: true });
  });

  it('is a 404 for which a plugin says so in wp_headers', async () => {
    await standIn(wordpress, `add_filter('wp_headers', fn ($headers) => $headers + ['Cache-Control' => 'no-store']);`);
    const { status, headers } = await (await wordpress.frontend(WITH_CDN)).get('/nothing-here/');
    expect([status, headers.get('cache-control')]).toEqual([404, PRIVATE.control]);
  });

  it.each([
    ['get_posts()', () => 'get_posts(name="club")[0]'],
    ['a lookup by id', () => `get_post(${club.id})`],
  ])("is one that has such a post's excerpt from %s", async (_, lookup) => {
    await standIn(
      wordpress,
      `add_filter('the_excerpt', function () { if (get_the_ID() === ${club.id}) { ${CONSTANT} } return 'token-' . wp_rand(); });`,
    );
    const site = await wordpress.frontend({ ...WITH_CDN, 'views/page.njk': `{{ ${lookup()}.excerpt() }}` });
    expect(await twice(site, '/about/')).toEqual(PRIVATE);
  });

  it('is not one that lists posts, if only the home page must not be cached', async () => {
    await standIn(
      wordpress,
      `add_action('template_redirect', function () { if (is_front_page()) { ${CONSTANT} nocache_headers(); } });`,
    );
    const site = await wordpress.frontend({ ...WITH_CDN, 'views/page.njk': '{{ get_posts() | length }}' });
    expect((await twice(site, '/about/')).control).toContain('s-maxage');
  });

  it('is cached if the owner overrules it', async () => {
    await standIn(wordpress, inContent(CONSTANT));
    expect((await twice(await wordpress.frontend(WITH_CDN, { noCache: 'ignore' }), '/club/')).isSame).toBe(true);
  });

  it('is named in the log and by doctor if it is every page', async () => {
    await standIn(wordpress, `add_action('template_redirect', 'nocache_headers');`);
    const server = await serveTheme(wordpress, PLAIN_THEME);
    for (const path of ['/', '/club/', '/about/']) await fetch(server.url + path);
    await expect.poll(() => server.stderr).toContain('WP_NODE_NO_CACHE=ignore');
    const doctor = await runCli(['doctor', '--url', wordpress.url, '--server', server.url], {
      env: { WP_NODE_SECRET: SECRET },
    });
    expect(doctor.stdout).toMatch(/^warn +caching .*no-cache headers/m);
  });
});

it('never serves a page whose nonce could have expired, even while WordPress is away', async () => {
  const LIFE = 6;
  await standIn(
    wordpress,
    `add_filter('nonce_life', fn () => ${LIFE}); add_filter('the_content', fn () => 'nonce-' . wp_create_nonce('like'));`,
  );
  const site = await wordpress.frontend(WITH_CDN);
  const first = await site.get('/club/');
  expect(first.text).toContain('nonce-');
  expect(Number(/s-maxage=(\d+)/.exec(first.headers.get('cache-control'))?.[1] ?? 0)).toBeLessThanOrEqual(LIFE / 2);
  await wordpress.offline();
  onTestFinished(wordpress.online);
  await sleep(LIFE * 1000);
  expect((await site.get('/club/')).status).toBe(503);
});
