import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { browserProgram, openTab } from './support/browser.ts';
import { runCli, startCli } from './support/cli.ts';
import { examplesIn, filesIn } from './support/docs.ts';
import { writeFolder } from './support/theme.ts';

const PAGE = 'docs/tutorial.md';

/** Run this test with SCREENSHOTS=1 to make the tutorial's pictures again. */
const photograph = (tab, name) =>
  process.env.SCREENSHOTS && tab.screenshot({ path: `docs/images/tutorial-${name}.png` });

it.skipIf(!browserProgram)('the tutorial works, step by step', { timeout: 300_000 }, async () => {
  const cwd = join(writeFolder(), 'huts');
  const save = (files) => {
    for (const [name, code] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), code);
    }
  };
  await runCli(['init', cwd]);
  // This stands for `npm install`, which the package's own test runs.
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'), 'junction');
  save({ 'mu-plugins/huts.php': examplesIn(PAGE, 'php')[0] });

  const dev = await startCli(['dev', '--demo'], { cwd });
  const [, admin, password] = /wp-admin: +(\S+) .*password (\w+)/.exec(dev.stdout);
  const editor = await openTab({ viewport: { width: 1000, height: 800 } });
  await editor.request.post(new URL('../wp-login.php', admin).href, { form: { log: 'admin', pwd: password } });
  await editor.goto(`${admin}post-new.php?post_type=hut`);
  await editor.fill('#title', 'Stone Hut');
  if (await editor.isVisible('#newmeta-button')) await editor.click('#newmeta-button');
  await editor.fill('#metakeyinput', 'beds');
  await editor.fill('#metavalue', '12');
  await editor.click('#newmeta-submit');
  await editor.waitForSelector('#the-list input[value=beds]');
  await editor.click('#content-html');
  await editor.fill('#content', 'One room and a stove, an hour below the pass.');
  await photograph(editor, 'editor');
  await Promise.all([editor.waitForURL('**/post.php*'), editor.click('#publish')]);

  const tab = await openTab({ baseURL: dev.url, viewport: { width: 1000, height: 520 } });
  await tab.goto('/huts/stone-hut/');
  expect(await tab.textContent('h1')).toBe('Stone Hut');
  save(filesIn(PAGE));
  await tab.waitForSelector('text=12 beds');
  await tab.fill('[name=email]', 'walker@example.com');
  await photograph(tab, 'hut');
  await tab.click('text=Ask for a bed');
  await tab.waitForSelector('text=We will write to you about Stone Hut.');
  await expect.poll(() => dev.stdout + dev.stderr).toMatch(/^[^{]*walker@example\.com asks for a bed in Stone Hut/m);

  await tab.goto('/a-year-in-four-walks/');
  await tab.locator('aside:has-text("Heard on the trail"):has-text("Same again")').scrollIntoViewIfNeeded();
  await photograph(tab, 'block');

  expect((await runCli(['check'], { cwd })).code).toBe(0);
  const tsc = spawnSync(process.execPath, [resolve('node_modules/typescript/bin/tsc')], { cwd, encoding: 'utf8' });
  expect(tsc).toMatchObject({ stdout: '', status: 0 });

  const live = await startCli(['serve', '--url', new URL('..', admin).href], { cwd });
  expect(await (await fetch(`${live.url}/about/`)).text()).toContain('<h1>About</h1>');
});
