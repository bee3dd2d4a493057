import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadTheme, STARTER_THEME } from '../../src/app/load-theme.ts';
import { initProject } from '../../src/cli/init.ts';
import { make, makeCommands } from '../../src/cli/make.ts';
import { installSpec } from '../../src/cli/scaffold/project.ts';
import { writeFolder } from '../support/theme.ts';

const read = (...path) => readFileSync(join(...path), 'utf8');
const listing = (folder) => readdirSync(folder, { recursive: true }).sort();
const newTheme = (files = {}) => writeFolder({ 'views/index.njk': '', ...files });

function workIn(folder) {
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
}

describe('init', () => {
  test('writes a project around the starter theme', () => {
    const project = join(writeFolder(), 'My Site');
    expect(initProject(project)).toContain(`cd "${project}"`);
    expect(listing(join(project, 'theme'))).toEqual(listing(STARTER_THEME));
    expect(JSON.parse(read(project, 'package.json'))).toMatchObject({
      name: 'my-site',
      type: 'module',
      scripts: { dev: 'wp-node dev', start: 'wp-node serve', check: 'wp-node check && tsc', test: 'vitest run' },
      dependencies: { 'wp-node': `file:${resolve('.')}` },
    });
    const { paths } = JSON.parse(read(project, 'tsconfig.json')).compilerOptions;
    expect(resolve(project, paths['wp-node'].at(-1))).toBe(resolve('dist/index.d.ts'));
    expect(read(project, '.env')).toContain('\nWP_URL=\n');
    expect(statSync(join(project, '.env')).mode & 0o077).toBe(0);
    expect(read(project, '.gitignore')).toContain('.env\n');
  });

  test('leaves the files of an existing project, and says what to add', () => {
    const files = {
      'package.json': '{"dependencies":{"wp-node":"1"}}',
      '.gitignore': '/node_modules\n',
      '.env': 'A=1',
    };
    const project = writeFolder(files);
    const report = initProject(project);
    for (const [name, text] of Object.entries(files)) expect(read(project, name)).toBe(text);
    expect(report).toContain('"dev": "wp-node dev"');
    expect(report).not.toContain('"wp-node":');
    expect(report).toContain('Add to it: .env,');
  });

  test('writes nothing where there is a theme, or a file', () => {
    const project = writeFolder({ 'theme/mine.txt': '' });
    expect(() => initProject(project)).toThrow('theme exists already');
    expect(() => initProject(join(project, 'theme/mine.txt'))).toThrow('is not a folder');
    expect(listing(project)).toEqual(['theme', 'theme/mine.txt']);
  });

  test.each([
    ['github:acme/wp-node#v1', 'github:acme/wp-node#v1'],
    ['file:wp-node.tgz', 'file:HOLDER/wp-node.tgz'],
    ['file:deleted.tgz', 'file:HOLDER/node_modules/wp-node'],
  ])('depends on a copy that was installed from %s', (spec, expected) => {
    const holder = writeFolder({ 'package.json': `{"dependencies":{"wp-node":"${spec}"}}`, 'wp-node.tgz': '' });
    expect(installSpec(join(holder, 'node_modules/wp-node'))).toBe(expected.replace('HOLDER', holder));
  });
});

describe('make', () => {
  test.each([
    ['composer', 'partials.page-header', 'composers/Partials/PageHeader.ts', 'class PageHeader extends Composer'],
    ['composer', '404', 'composers/404.ts', 'class View404 '],
    ['view', 'partials/card.njk', 'views/partials/card.njk', 'class="card"'],
    ['component', 'FAQList', 'views/components/faq-list.njk', 'class: "faq-list"'],
    ['component', 'forms.input', 'views/components/forms/input.njk', 'attributes.merge({ class: "forms-input" })'],
    ['block', 'core/quote', 'views/blocks/core/quote.njk', '{{ content }}</blockquote>'],
    ['provider', 'Shop/Cart', 'providers/Shop/Cart.ts', 'defineProvider'],
  ])('%s %s writes a file that loads, once', async (kind, name, path, text) => {
    const theme = newTheme();
    expect(relative(theme, await make(kind, name, { theme }))).toBe(path);
    expect(read(theme, path)).toContain(text);
    await expect(loadTheme(theme)).resolves.toBeDefined();
    await expect(make(kind, name, { theme })).rejects.toThrow('exists already');
  });

  test.each([
    ['view', '../outside'],
    ['view', '/etc/x'],
    ['view', ''],
    ['composer', '_Helper'],
    ['component', 'a b'],
    ['block', 'quote'],
    ['provider', 'A\nB'],
  ])('%s refuses the name %j', async (kind, name) => {
    const theme = newTheme();
    await expect(make(kind, name, { theme })).rejects.toThrow(/^".*" cannot name a \w+\. Use a name such as \S+$/);
    expect(listing(theme)).toEqual(['views', 'views/index.njk']);
  });

  test("follows the theme's own paths", async () => {
    const theme = writeFolder({ 'theme.ts': "export default { paths: { views: 'resources/views' } };" });
    expect(await make('view', 'home', { theme })).toBe(join(theme, 'resources/views/home.njk'));
  });

  test('never writes into the starter theme from elsewhere', async () => {
    workIn(writeFolder());
    await expect(make('view', 'card')).rejects.toThrow('Run "wp-node init"');
    await expect(make('view', 'card', { theme: STARTER_THEME })).rejects.toThrow("wp-node's starter theme");
  });

  test('the command takes --views, and the theme from the environment', async () => {
    const theme = newTheme();
    workIn(theme);
    vi.stubEnv('WP_NODE_THEME', theme);
    const log = vi.spyOn(console, 'log').mockReturnValue();
    onTestFinished(() => {
      vi.unstubAllEnvs();
      log.mockRestore();
    });
    const command = makeCommands.find((maker) => maker.name() === 'make:composer');
    await command.parseAsync(['Related', '--views', 'single', 'partials.*'], { from: 'user' });
    expect(read(theme, 'composers/Related.ts')).toContain("static views = ['single', 'partials.*'];");
    expect(log).toHaveBeenCalledWith('Created composers/Related.ts');
  });
});
