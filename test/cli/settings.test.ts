import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SETTING_NAMES } from '../../src/app/settings.ts';
import { runCli, startCli } from '../support/cli.ts';
import { composer, writeFolder } from '../support/theme.ts';
import { serveOnce, useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const text = async (url) => (await fetch(url)).text();

it('`npm start` serves the site that it is given', async () => {
  const script = join(import.meta.dirname, '../../scripts/start.js');
  const { url } = await startCli(['--url', wordpress.url], { script });
  expect(await text(`${url}/about/`)).toContain('About');
});

describe('bad input gets one line and a non-zero exit', () => {
  const withTheme = (files) => ['--url', wordpress.url, '--theme', writeFolder({ 'views/index.njk': '', ...files })];
  const cases = {
    'no URL': [() => [], /--url.*WP_URL.*--demo/],
    'a URL that is none': [() => ['--url', 'ftp://example'], /--url or WP_URL must be an address/],
    'a site that is not WordPress': [
      async () => ['--url', await serveOnce((_, response) => response.end('<h1>Hello</h1>'))],
      /no JSON.*address of a WordPress site/,
    ],
    "someone else's JSON": [
      async () => ['--url', await serveOnce((_, response) => response.end('{}'))],
      /is not a WordPress site/,
    ],
    'a busy port': [() => ['--url', wordpress.url, '--port', new URL(wordpress.url).port], /already in use.*--port/],
    'a port that is none': [() => ['--url', wordpress.url, '--port', 'http'], /--port or PORT must be a port/],
    'a missing theme': [() => ['--url', wordpress.url, '--theme', 'nowhere'], /no theme at .*nowhere/],
    'a theme without index.njk': [() => ['--url', wordpress.url, '--theme', writeFolder()], /index\.njk\. Create it/],
    'a syntax error in a composer': [
      () => withTheme({ 'composers/A.ts': 'export default class {{' }),
      /A\.ts does not load/,
    ],
    'a missing import': [() => withTheme({ 'composers/A.ts': `import './gone.ts';` }), /A\.ts does not load.*gone/],
    'a file that is no composer': [
      () => withTheme({ 'composers/A.ts': 'export default 1;' }),
      /A\.ts exports no composer/,
    ],
  };

  it.each(Object.keys(cases))('%s', async (name) => {
    const [flags, message] = cases[name];
    const { code, stderr } = await runCli(['serve', ...(await flags())]);
    expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
    expect(code).toBe(1);
  });

  it('a wrong Application Password, which is not repeated', async () => {
    await wordpress.php(`WP_Application_Passwords::create_new_application_password(1, ['name' => 'test']);`);
    const env = { WP_URL: wordpress.url, WP_USERNAME: 'admin', WP_APP_PASSWORD: 'not the one' };
    const { code, stderr } = await runCli(['serve'], { env });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/did not accept WP_USERNAME/)]);
    expect(stderr).not.toContain('not the one');
  });
});

it('lets a flag beat the environment, and that the nearest .env', async () => {
  const theme = (word) => ({ [`${word}/views/index.njk`]: word });
  const root = writeFolder({
    ...theme('saved'),
    ...theme('variable'),
    ...theme('flag'),
    '.env': `\ufeffexport WP_URL="${wordpress.url}/wp-json/"\r\nWP_NODE_THEME=saved\r\n`,
  });
  const cwd = join(root, 'saved', 'views');
  const env = { WP_NODE_THEME: join(root, 'variable') };
  const servers = await Promise.all([
    startCli(['serve'], { cwd }),
    startCli(['serve'], { cwd, env }),
    startCli(['serve', '--theme', join(root, 'flag')], { cwd, env }),
  ]);
  expect(await Promise.all(servers.map(({ url }) => text(url)))).toEqual(['saved', 'variable', 'flag']);
});

it("logs a view's error with its place and stack", async () => {
  const theme = writeFolder({
    'views/index.njk': 'one\n{{ broken }}',
    'composers/Index.ts': composer(`broken() { throw new Error('out of ink'); }`),
  });
  const server = await startCli(['serve', '--url', wordpress.url, '--theme', theme]);
  expect((await fetch(server.url)).status).toBe(500);
  await expect.poll(() => server.stderr).toContain('\n');
  const { msg, err } = JSON.parse(server.stderr);
  expect(msg).toMatch(/index\.njk:2.*out of ink/);
  expect(err.stack).toContain('Index.ts');
});

it('explains every setting in .env.example', () => {
  const example = readFileSync(new URL('../../.env.example', import.meta.url), 'utf8');
  expect(Object.values(SETTING_NAMES).filter(([name]) => !example.includes(`\n${name}=`))).toEqual([]);
});
