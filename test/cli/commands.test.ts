import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { initProject } from '../../src/cli/init.ts';
import { make } from '../../src/cli/make.ts';
import { copyTarball, readPackage } from '../../src/cli/scaffold/project.ts';
import { findBladeSyntax } from '../../src/dev/blade-syntax.ts';
import { browserProgram, openTab } from '../support/browser.ts';
import { runCli, startCli } from '../support/cli.ts';
import { frontend } from '../support/frontend.ts';
import { composer, writeFolder } from '../support/theme.ts';
import { publish } from '../support/visitors.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const BROKEN_PROVIDER = {
  'theme/providers/Broken.ts': `export default { register() { throw new Error('no key'); } };`,
};

const INSTALLED = { 'node_modules/wp-node/package.json': '{}' };
const dependencies = { 'wp-node': '1' };

it.each([
  { dependencies },
  {
    name: 'mine',
    version: '2.0.0',
    type: 'commonjs',
    scripts: { test: 'echo "Error: no test specified"' },
    dependencies,
  },
])('init completes the package.json that installing wp-node left: %j', (given) => {
  const project = writeFolder({ ...INSTALLED, 'package.json': JSON.stringify(given) });
  expect(initProject(project)).not.toContain('Left');
  expect(readPackage(project)).toMatchObject({
    ...(given.name && { name: 'mine', version: '2.0.0' }),
    type: 'module',
    scripts: { dev: 'wp-node dev', test: 'vitest run' },
  });
});

it.each([
  [{ dependencies, scripts: { dev: 'vite' } }, {}],
  [{ dependencies, devDependencies: { vite: '1' } }, {}],
  [{ dependencies }, { 'index.js': '' }],
])("init leaves a package.json of the user's own: %j %j", (given, files) => {
  const project = writeFolder({ ...INSTALLED, ...files, 'package.json': JSON.stringify(given) });
  expect(initProject(project)).toContain('Left package.json');
  expect(readPackage(project)).toEqual(given);
});

it('init keeps a tarball in the project, and replaces no file for it', () => {
  const project = writeFolder({ 'vendor/a.tgz': 'a', 'taken.tgz': 'mine' });
  const elsewhere = writeFolder({ 'b.tgz': 'b', 'taken.tgz': 'other' });
  expect(copyTarball(project, `file:${join(project, 'vendor/a.tgz')}`)).toBe('file:vendor/a.tgz');
  expect(copyTarball(project, `file:${join(elsewhere, 'b.tgz')}`)).toBe('file:b.tgz');
  expect(readFileSync(join(project, 'b.tgz'), 'utf8')).toBe('b');
  for (const spec of [`file:${join(elsewhere, 'taken.tgz')}`, `file:${elsewhere}`, 'github:acme/wp-node'])
    expect(copyTarball(project, spec)).toBe(spec);
});

it.each([
  ['component', 'Forms/TextInput', 'views/components/forms/text-input.njk'],
  ['view', 'partials/card.blade.php', 'views/partials/card.njk'],
  ['composer', 'Hero.php', 'composers/Hero.ts'],
])('make:%s takes %s, as Sage would name it', async (kind, name, path) => {
  const theme = writeFolder();
  expect(relative(theme, await make(kind, name, { theme }))).toBe(path);
});

it.each([
  ["@extends('layouts.app')", '@extends'],
  ['<p>@php(the_content())</p>', '@php'],
  ['@if ($title)', '@if'],
  ['  @endforeach', '@endforeach'],
  ['{{ $title }}', '$title'],
  ['{!! $title !!}', '{!!'],
  ['<x-alert type="info">', '<x-alert'],
  ['<x-map>, me@section.example, @media (width > 1px), @if(x), <a @click="go()">, {{ "$5" }}', undefined],
  ['{# @endif #}{% raw %}{{ $t }}{% endraw %}{%- verbatim -%}@endif{%- endverbatim -%}', undefined],
])('finds the Blade in %s', (source, text) => {
  const found = findBladeSyntax(`{# one\ntwo #}\n${source}`, (name) => name === 'alert');
  expect(found).toEqual(text && { line: 3, reason: expect.stringContaining(`"${text}" is Blade`) });
});

it('check fails on Blade in a view, and only mentions PHP files', async () => {
  const files = { 'theme/views/index.njk': '', 'theme/views/page.blade.php': '' };
  expect(await runCli(['check'], { cwd: writeFolder(files) })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('theme/views/page.blade.php is not used'),
  });
  const broken = { ...files, 'theme/views/page.njk': '\n@endif', 'theme/views/home.njk': Buffer.from([0xe9, 0x20]) };
  expect(await runCli(['check'], { cwd: writeFolder(broken) })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/home\.njk.*\ntheme\/views\/page\.njk:2: "@endif" is Blade/),
  });
});

it('check reports assets that are missing or not built', async () => {
  const cwd = writeFolder({
    'theme/public/app.css': '',
    'theme/views/index.njk': [
      `{{ asset("app.css") }}{{ asset("icons/" + name) }}{{ svg(name) }}{# {{ asset("old.css") }} #}`,
      `{{ bundle(['app.css', 'resources/app.js']).js }}`,
      `{{ svg('gone.svg', { class: 'icon' }) }}`,
      `{{- asset('app.css', 'shop') }}`,
    ].join('\n'),
  });
  const { code, stdout } = await runCli(['check'], { cwd });
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/index\.njk:2: There is no asset "resources\/app\.js"/),
    expect.stringMatching(/index\.njk:3: There is no asset "gone\.svg"/),
    expect.stringMatching(/index\.njk:4: There is no manifest "shop"/),
  ]);
  expect(code).toBe(1);
});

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
  const cwd = writeFolder({
    'theme/views/index.njk': '',
    'theme/views/single.njk': '{% include "partials.entry" %}{% include "sidebar" %}',
    'theme/views/partials/entry.njk': '{{ the_title() }}',
    'theme/views/sidebar.njk': '',
    'theme/composers/Sidebar.ts': composer('static cache = true; with() { return {}; }'),
  });
  const explain = async (...flags) =>
    (await runCli(['explain', '/taking-a-bearing/', '--url', wordpress.url, ...flags], { cwd })).stdout;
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
  expect((await runCli(['explain', '/about', '--url', wordpress.url])).stdout).toMatch(
    /^\/about → 301 \/about\/\n\nWordPress requests\n/,
  );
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

it("dev follows the theme's folders that lie outside it", async () => {
  const project = writeFolder({
    'theme/theme.ts': `export default {
      paths: { composers: '../app' },
      boot: ({ views, path }) => views.addLocation(path('../parent')),
    };`,
    'app/Index.ts': composer(`word = 'first';`),
    'parent/index.njk': '<main>{{ word }} one</main>',
  });
  const { url } = await startCli(['dev', '--url', wordpress.url], { cwd: project });
  const page = async () => (await fetch(`${url}/about/`)).text();
  expect(await page()).toContain('<main>first one</main>');
  writeFileSync(join(project, 'parent/index.njk'), '<main>{{ word }} two</main>');
  await expect.poll(page).toContain('<main>first two</main>');
  writeFileSync(join(project, 'app/Index.ts'), composer(`word = 'second';`));
  await expect.poll(page).toContain('<main>second two</main>');
});

it("dev tells visitors apart, so that one's wrong passwords lock out no other", async () => {
  const { path } = await publish(wordpress, { post_title: 'Guessed', post_password: 'right' });
  const theme = writeFolder({ 'views/index.njk': '{{ the_content() }}' });
  const env = { WP_NODE_TRUST_PROXY: '127.0.0.1' };
  const { url } = await startCli(['dev', '--url', wordpress.url, '--theme', theme, '--host', '127.0.0.1'], { env });
  const guess = async (visitor) => {
    const body = new URLSearchParams({ post_password: '' });
    return (await fetch(url + path, { method: 'POST', body, headers: { 'x-forwarded-for': visitor } })).status;
  };
  await Promise.all(Array.from({ length: 10 }, () => guess('192.0.2.1')));
  expect([await guess('192.0.2.1'), await guess('192.0.2.2')]).toEqual([429, 403]);
});
