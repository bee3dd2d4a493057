import { describe, expect, it } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { frontend } from '../../support/frontend.ts';
import { PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { proxyTo, useWordPress } from '../../support/wordpress.ts';

const wordpress = useWordPress();
usePlainTheme(wordpress);
const open = async (path, settings) => (await frontend(wordpress.url, PLAIN_THEME, settings)).get(path);
const atClub = (hook, php) =>
  standIn(wordpress, `add_action('${hook}', function () { if (is_single('club')) { ${php} } });`);

describe("on stock WordPress, WordPress's own page", () => {
  it.each(['robots', 'googlebot'])('says whether to index it in a %s tag, whichever plugin decides', async (name) => {
    await atClub('wp_head', `echo '<meta name="${name}" content="noindex">';`);
    expect((await open('/club/')).text).toMatch(/name="robots" content="[^"]*noindex/);
    expect((await open('/about/')).text).not.toContain('noindex');
  });

  it('may say so in a header', async () => {
    await atClub('template_redirect', `header('X-Robots-Tag: noindex');`);
    expect((await open('/club/')).headers.get('x-robots-tag')).toBe('noindex');
  });

  it('does not hide the frontend with a header that hides all of the backend', async () => {
    await standIn(wordpress, `header('X-Robots-Tag: noindex');`);
    expect((await open('/club/')).headers.get('x-robots-tag')).toBeNull();
  });

  it('may redirect, though the post exists', async () => {
    await atClub('template_redirect', `wp_redirect(home_url('/about/'), 301); exit;`);
    const { status, headers } = await open('/club/');
    expect([status, headers.get('location')]).toEqual([301, '/about/']);
  });

  it.each([
    ['is obeyed if the public URL is another', 'https://www.frontend.test', [301, 'https://other.test/club/']],
    ['is ignored if that site is the frontend', 'https://other.test', [200, null]],
    ['is ignored if the public URL is unknown', undefined, [200, null]],
  ])('may redirect to the same path on another site, which %s', async (_, publicUrl, expected) => {
    await atClub('template_redirect', `wp_redirect('https://other.test/club/', 301); exit;`);
    const { status, headers } = await open('/club/', { publicUrl });
    expect([status, headers.get('location')]).toEqual(expected);
  });

  it('may refuse', async () => {
    await atClub('template_redirect', `wp_die('Members only', '', 403);`);
    expect(await open('/club/')).toMatchObject({ status: 403, text: expect.not.stringContaining('THE-TEXT') });
  });

  it('may be broken by the PHP theme, which the frontend does not need', async () => {
    await atClub('get_header', 'no_such_function();');
    expect(await open('/club/')).toMatchObject({ status: 200, text: expect.stringContaining('THE-TEXT') });
  });

  it('is not asked for if the owner switches that off', async () => {
    const proxy = await proxyTo(wordpress.url);
    const asked = async (checkPages) => {
      await (await frontend(proxy.url, PLAIN_THEME, { checkPages })).get('/club/');
      return proxy.requests.splice(0).filter(({ url }) => url === '/club/').length;
    };
    expect([await asked('on'), await asked('off')]).toEqual([1, 0]);
  });
});

it('has doctor say what stock REST cannot protect', async () => {
  expect((await runCli(['doctor', '--url', wordpress.url])).stdout).toMatch(/hidden pages .*needs the wp-node plugin/);
});

it('has doctor warn that the block editor cannot save if Site Address is the frontend', async () => {
  await standIn(wordpress, `add_filter('option_home', fn () => 'https://www.frontend.test', 99);`);
  expect((await runCli(['doctor', '--url', wordpress.url])).stdout).toMatch(/^warn +Site Address .*cannot save/m);
});
