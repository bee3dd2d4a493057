import { expect, it, onTestFinished } from 'vitest';
import { parseSettings, settingsSchema } from '../../src/app/settings.ts';
import { runChecks } from '../../src/cli/doctor/checks.ts';
import { runCli } from '../support/cli.ts';
import { useConnectedWordPress } from '../support/connected.ts';
import { SECRET } from '../support/frontend.ts';
import { proxyTo, serveOnce } from '../support/wordpress.ts';

const wordpress = useConnectedWordPress();
const THEME = { 'views/index.njk': '', 'theme.ts': `export default { menus: { primary: 'Primary' } };` };

/** The subjects that are not well, each with its level and text. */
async function troubles(settings, server = wordpress.frontendUrl) {
  const findings = await runChecks(parseSettings(settingsSchema, { url: wordpress.url, ...settings }), server);
  const unwell = findings.filter(({ level }) => level === 'warn' || level === 'fail');
  return Object.fromEntries(unwell.map(({ level, subject, text }) => [subject, `${level}: ${text}`]));
}

it('prints a line for each check, makes the round trip, and leaves the theme as WordPress knows it', async () => {
  const site = await wordpress.frontend(THEME);
  const purges = await site.metric('purges_total');
  const env = { WP_URL: `${wordpress.url}/wp-json/`, WP_NODE_SECRET: SECRET };
  const { code, stdout } = await runCli(['doctor', '--server', wordpress.frontendUrl], { env });

  expect(stdout).toMatch(/^ok +webhook +WordPress sent one to .* accepted/m);
  expect(stdout).toMatch(/^ok +server +.* takes purges/m);
  expect(stdout.match(/^(warn|fail).*/gm)).toEqual([expect.stringMatching(/address .* taken to be/)]);
  expect(stdout).not.toContain(SECRET);
  expect(code).toBe(0);
  expect(await site.metric('purges_total')).toBeGreaterThanOrEqual(purges + 2);
  expect(await wordpress.php('return get_registered_nav_menus();')).toMatchObject({ primary: 'Primary' });
});

it('exits with 1 and the cure if the site cannot be served, and prints no password', async () => {
  const url = await serveOnce((_, response) => response.writeHead(401, { 'www-authenticate': 'Basic' }).end());
  const { code, stdout, stderr } = await runCli(['doctor', '--url', url.replace('//', '//ann:hush@'), '--server', url]);
  expect(stdout).toMatch(/^fail +Basic authentication .*Check WP_BASIC_AUTH/m);
  expect(stdout + stderr).not.toContain('hush');
  expect(code).toBe(1);
});

it('finds several quirks of one host', async () => {
  const file = 'wp-content/mu-plugins/host.php';
  const code = `header('X-Cache: MISS'); add_filter('rest_endpoints', fn ($all) => array_diff_key($all, ['/wp/v2/users' => 0]));`;
  await wordpress.writeFile(file, `<?php ob_start(); echo "\uFEFF"; ${code}`);
  onTestFinished(() => wordpress.writeFile(file, '<?php'));
  const { url } = await proxyTo(wordpress.url);
  expect(await troubles({ url })).toEqual({
    JSON: expect.stringMatching(/^warn: .*byte-order mark/),
    'Site Address': expect.stringMatching(/^warn: .*calls itself/),
    cache: expect.stringMatching(/^warn: .*x-cache/),
    users: expect.stringMatching(/^warn: .*bylines/),
  });
});

it('says which side has another secret', async () => {
  await wordpress.frontend(THEME, { secret: 'another' });
  expect(await troubles({ secret: SECRET })).toEqual({
    server: expect.stringMatching(/^warn: .*Restart it with this WP_NODE_SECRET/),
    webhook: expect.stringMatching(/^warn: .*refused the signature/),
  });
  expect(await troubles({ secret: 'another' })).toEqual({ plugin: expect.stringMatching(/^warn: .*another secret/) });
});

it('gives the secret to no server but wp-node', async () => {
  const other = await proxyTo(wordpress.url, (_request, response) => response.end('Hello'));
  expect(await troubles({ secret: SECRET }, other.url)).toEqual({ server: expect.stringContaining('is not wp-node') });
  expect(JSON.stringify(other.requests)).not.toContain(SECRET);
});
