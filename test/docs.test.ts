import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { TEMPLATE_TAG_NAMES } from '../src/facade/facade.ts';
import { testTheme } from '../src/testing.ts';
import { Views } from '../src/view/views.ts';
import { examplesIn, fileOf, filesIn, textOf } from './support/docs.ts';
import { writeFolder } from './support/theme.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const node = (args, cwd) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

it('has TypeScript examples that pass the type checker', () => {
  const examples = pages.flatMap((page) =>
    examplesIn(page, 'ts').map((code, at) => [`${page}/${at}/${fileOf(code) ?? 'example.ts'}`, code]),
  );
  const folder = writeFolder({ ...Object.fromEntries(examples), 'package.json': '{"type":"module"}' });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const config = {
    extends: join(root, 'tsconfig.json'),
    compilerOptions: { noEmit: true, allowImportingTsExtensions: true, rewriteRelativeImportExtensions: false },
    files: examples.map(([file]) => file),
    include: [],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  expect(examples.length).toBeGreaterThan(10);
  expect(node([join(root, 'node_modules/typescript/bin/tsc'), '-p', folder])).toMatchObject({ stdout: '', status: 0 });
});

it.each(pages.filter((page) => examplesIn(page, 'njk').length > 0))('has views that compile in %s', (page) => {
  const views = new Views({ paths: [] });
  for (const source of examplesIn(page, 'njk')) expect(() => views.compile(source)).not.toThrow();
});

it('has a first composer that works', async () => {
  const folder = writeFolder({ ...filesIn('README.md'), 'views/index.njk': '' });
  const theme = await testTheme({ theme: folder, posts: [{ post_title: 'Long', post_content: 'word '.repeat(450) }] });
  expect(await theme.render('partials.reading-time')).toContain('Long takes 3 min');
});

it('has a reference of every template tag, as the source now is', () => {
  expect(node(['scripts/tag-reference.js', '--check'], root).stderr).toBe('');
  expect(TEMPLATE_TAG_NAMES.filter((name) => !textOf('docs/tag-reference.md').includes(`| \`${name}(`))).toEqual([]);
});

it('has no link to a page that is not there', () => {
  const links = pages.flatMap((page) =>
    [
      ...textOf(page)
        .replace(/```.*?```/gs, '')
        .matchAll(/\]\((?!http|#)([^)#]+)/g),
    ].map(([, link]) => join(dirname(page), link)),
  );
  expect(links.filter((link) => !existsSync(join(root, link)))).toEqual([]);
});

it('names only paths in src/ and test/ that exist', () => {
  const paths = pages.flatMap((page) =>
    [...textOf(page).matchAll(/(?<![\w/.-])(?:src|test)\/[\w/.-]*[\w/]/g)].map(([path]) => ({ page, path })),
  );
  expect(paths.length).toBeGreaterThan(10);
  expect(paths.filter(({ path }) => !existsSync(join(root, path)))).toEqual([]);
});
