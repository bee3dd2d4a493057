import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { browserProgram, openTab } from './support/browser.ts';
import { runCli, startCli } from './support/cli.ts';
import { frontend } from './support/frontend.ts';
import { composer, writeFolder } from './support/theme.ts';
import { useWordPress } from './support/wordpress.ts';

const wordpress = useWordPress();
const BROKEN_PROVIDER = {
  'theme/providers/Broken.ts': `export default { register() { throw new Error('no key'); } };`,
};

it('check reports each problem with its place', async () => {
  const cwd = writeFolder({
    ...BROKEN_PROVIDER,
    'theme/views/index.njk': 'one\n{% include "partials.gone" %}',
    'theme/views/page.njk': '\n\n{% if %}',
    'theme/composers/Index.ts': composer(''),
    'theme/composers/Stray.ts': composer(`static views = ['no.such.*'];`),
  });
  const { code, stdout } = await runCli(['check'], { cwd });
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/Broken\.ts failed in register\(\): no key/),
    expect.stringMatching(/^theme\/views\/index\.njk:2: .*partials\.gone/),
    expect.stringMatching(/^theme\/views\/page\.njk:3: /),
    'theme/composers/Stray.ts:4: Stray is bound to no view: there is no no.such.*',
  ]);
  expect(code).toBe(1);
  expect(await runCli(['check'])).toMatchObject({ code: 0, stdout: expect.stringContaining('in order') });
});

it('explain shows how a page is made', async () => {
  const explain = async (...flags) =>
    (await runCli(['explain', '/taking-a-bearing/', '--url', wordpress.url, ...flags])).stdout;
  const [cold, warm] = await Promise.all([explain(), explain('--warm')]);
  for (const part of [
    /→ 200/,
    /is_single/,
    /single-post\n {2}→ single\n/,
    /ms {2}partials\.entry\n/,
    /Sidebar: miss/,
    /200 GET \/wp\/v2\/posts\?.*slug=taking/,
    /post:23/,
  ]) {
    expect(cold).toMatch(part);
  }
  expect(warm).toMatch(/Sidebar: hit.*WordPress requests\n {2}none/s);
});

it("runs a theme's own command", async () => {
  const cwd = writeFolder({
    'theme/views/index.njk': '',
    'theme/theme.ts': `export default { boot(app) {
      app.command('title <id>').action(async (id) => console.log(String(await (await app.wp()).get_the_title(Number(id))))); } };`,
  });
  expect(await runCli(['title', '9'], { cwd, env: { WP_URL: wordpress.url } })).toMatchObject({
    code: 0,
    stdout: 'About\n',
  });
  expect((await runCli(['--help'], { cwd })).stdout).toContain('title <id>');
});

it('dev does not start with a broken provider', async () => {
  const cwd = writeFolder({ ...BROKEN_PROVIDER, 'theme/views/index.njk': '' });
  expect(await runCli(['dev', '--url', wordpress.url], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no key'),
  });
});

it('serve has nothing of dev', async () => {
  const site = await frontend(wordpress.url, {
    'views/index.njk': '[{{ titel }}]',
    'views/page-about.njk': '{{ dump(post) }}',
  });
  expect([await site.text('/'), (await site.get('/about/')).status]).toEqual(['[]', 500]);
});

it.skipIf(!browserProgram)('dev reloads the browser on each change, and shows mistakes there', async () => {
  const theme = writeFolder({
    'views/index.njk': '<body><main>{% include "part" %}</main></body>',
    'views/part.njk': '{{ title }} {{ shared }}',
    'composers/_word.js': `export const word = 'first';`,
    'composers/Part.ts': composer('title = word;', `import { word } from './_word.js';`),
    'theme.ts': `export default { share: { shared: 'one' } };`,
  });
  const server = await startCli(['dev', '--url', wordpress.url, '--theme', theme]);
  const tab = await openTab();
  await tab.goto(`${server.url}/about/`);
  const save = async (file, source, selector, text) => {
    writeFileSync(join(theme, file), source);
    await tab.locator(selector, { hasText: text }).first().waitFor();
  };

  await save('composers/_word.js', `export const word = 'second';`, 'main', 'second one');
  await save('theme.ts', `export default { share: { shared: 'two' } };`, 'main', 'second two');
  await save('composers/Part.ts', 'export default class {{', 'h1', 'Part.ts does not load');
  await save('composers/Part.ts', composer(`title = 'third';`), 'main', 'third two');
  await save('views/part.njk', 'fine\n{{ titel }}', 'h1', /titel.*title/);
  expect(await tab.locator('mark').allTextContents()).toEqual([
    expect.stringContaining('2  {{ titel }}'),
    expect.stringContaining('include "part"'),
  ]);
  await save('views/part.njk', '{{ dump(post) }}', 'main pre', "post_name: 'about'");
  expect(await tab.locator('#wp-node-panel').textContent()).toMatch(/is_page.*→ index.*composer Part/s);
  expect(server.child.exitCode).toBeNull();
});
