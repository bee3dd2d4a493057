import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testTheme } from '../../src/testing.ts';
import { browserProgram, openTab } from '../support/browser.ts';
import { runCli, startCli } from '../support/cli.ts';
import { frontend } from '../support/frontend.ts';
import { composer, writeFolder } from '../support/theme.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const dev = (theme, env) => startCli(['dev', '--url', wordpress.url, '--theme', theme], { env });
const FAILING = {
  'views/index.njk': '{{ title }}',
  'composers/Index.ts': composer("title() {\n  throw new Error('no <title>');\n}"),
};

it("the error page has a failing composer's lines, and a link to the editor", async () => {
  const { url } = await dev(writeFolder(FAILING), { WP_NODE_EDITOR: 'cursor' });
  const html = await (await fetch(url)).text();
  expect(html).toMatch(/href="cursor:\/\/file\/[^"]*Index\.ts:5/);
  expect(html.replace(/<[^>]*>/g, '')).toMatch(/throw new Error\(.{1,6}no &lt;title&gt;/);
});

it.skipIf(!browserProgram)('saving a stylesheet that Vite serves reloads nothing, and saving a view does', async () => {
  const theme = writeFolder({
    'views/index.njk': '<body>one</body>',
    'public/hot': 'http://localhost:1',
    'resources/app.css': '',
  });
  const tab = await openTab();
  await tab.goto((await dev(theme)).url);
  let loads = 0;
  tab.on('load', () => loads++);
  writeFileSync(join(theme, 'resources/app.css'), 'p{}');
  await tab.waitForTimeout(1500);
  expect(loads).toBe(0);
  writeFileSync(join(theme, 'views/index.njk'), '<body>two</body>');
  await expect.poll(() => loads).toBe(1);
});

it("the theme's own views are the error pages", async () => {
  const site = await frontend(wordpress.url, {
    ...FAILING,
    'views/500.njk': '{{ __("Ours") }} 500',
    'views/503.njk': 'Ours 503',
  });
  expect(await site.get('/')).toMatchObject({ status: 500, text: 'Ours 500' });
  await wordpress.offline();
  const away = await site.get('/about/').finally(wordpress.online);
  expect([away.status, away.text, away.headers.get('retry-after')]).toEqual([503, 'Ours 503', '5']);
});

it('a callback can give data with view.with()', async () => {
  const definition = `export default { boot: ({ views }) => void views.composer('index', (view) => view.with('a', 1).with({ b: 2 })) };`;
  const theme = await testTheme({
    theme: writeFolder({ 'theme.ts': definition, 'views/index.njk': '{{ a }}{{ b }}' }),
  });
  expect(await theme.render('index')).toBe('12');
});

it('an entity in a translated format is escaped once, and an argument stays text', async () => {
  const theme = await testTheme({
    theme: writeFolder({ 'views/index.njk': '{{ sprintf(__("&ldquo;%s&rdquo;"), "&lt;<") }}' }),
  });
  expect(await theme.render('index')).toMatch(/^(?:&ldquo;|“)&amp;lt;&lt;(?:&rdquo;|”)$/);
});

it('check names a compose() method, and a translation that no locale reaches', async () => {
  const files = {
    'theme/views/index.njk': '',
    'theme/composers/Index.ts': composer('compose(view) {}'),
    'theme/lang/french.po': 'msgid "a"\nmsgstr "b"\n',
  };
  const { stderr } = await runCli(['check'], { cwd: writeFolder(files) });
  expect(stderr).toMatch(/french\.po is not used.*compose\(view\) is never called/s);
});
