import { describe, expect, it } from 'vitest';
import { runCli, serveTheme } from '../../support/cli.ts';
import { useConnectedWordPress } from '../../support/connected.ts';
import { SECRET } from '../../support/frontend.ts';
import { PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { proxyTo } from '../../support/wordpress.ts';

const wordpress = useConnectedWordPress();
usePlainTheme(wordpress);
const GATE = `add_action('template_redirect', function () { if (is_single('club')) wp_die('Members only', '', 403); });`;

describe('an answer of the plugin that is not understood', () => {
  it.each([
    ['an unknown outcome', (answer) => ({ ...answer, kind: 'other-thing' })],
    ['no posts', ({ posts, ...answer }) => answer],
    ['a post without an id', (answer) => ({ ...answer, posts: [{ title: 'Club' }] })],
    ['no cache policy', ({ cache, ...answer }) => answer],
    ["another request's token", (answer) => ({ ...answer, token: 'other' })],
    ['an empty list', () => []],
  ])('is an outage: %s', async (_, spoil) => {
    const proxy = await proxyTo(wordpress.url, async (request, response, pass) => {
      if (!/wp-node-visit=|\/v1\/query/.test(request.url)) return pass();
      const headers = Object.entries(request.headers).filter(([name]) => name.startsWith('x-wp-node-'));
      const answer = await fetch(wordpress.url + request.url, { headers });
      response.setHeader('content-type', 'application/json').end(JSON.stringify(spoil(await answer.json())));
    });
    const site = await wordpress.frontend(PLAIN_THEME, { url: proxy.url });
    expect(await site.get('/club/')).toMatchObject({ status: 503, text: expect.not.stringContaining('THE-TEXT') });
  });
});

it('tells a server of release 0.1.0 that a refused page is a 404, since it would look for the post otherwise', async () => {
  const q = Buffer.from(JSON.stringify({ address: '/club/' })).toString('base64url');
  const ask = async () =>
    (
      await fetch(`${wordpress.url}/?rest_route=/wp-node/v1/query&q=${q}`, { headers: { 'x-wp-node-secret': SECRET } })
    ).json();
  expect(await ask()).toMatchObject({ kind: 'page', posts: [{ slug: 'club' }] });
  await standIn(wordpress, GATE);
  expect(await ask()).toMatchObject({ kind: 'page', flags: ['404'], posts: [] });
});

it('says to update a plugin that has no visits, and does not guess after its answer', async () => {
  await standIn(
    wordpress,
    `${GATE} add_filter('rest_pre_echo_response', function ($data) { unset($data['plugin']['features']); return $data; });`,
  );
  const server = await serveTheme(wordpress, PLAIN_THEME);
  expect(await (await fetch(`${server.url}/about/`)).text()).toContain('OUR-HEADER');
  expect(await (await fetch(`${server.url}/club/`)).text()).not.toContain('THE-TEXT');
  expect(server.stderr).toContain('too old to protect');
  const doctor = await runCli(['doctor', '--url', wordpress.url, '--server', server.url], {
    env: { WP_NODE_SECRET: SECRET },
  });
  expect(doctor.stdout).toMatch(/^warn +plugin .*too old to protect/m);
});
