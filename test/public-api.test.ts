import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import * as main from '../src/index.ts';
import * as testing from '../src/testing.ts';
import { writeFolder } from './support/theme.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const ENTRY_POINTS = { 'wp-node': 'src/index.ts', 'wp-node/testing': 'src/testing.ts' };

/** An exported declaration, with its doc comment if it has one. A lint directive may come between them. */
const DECLARATION =
  /^(?<doc>\/\*\*(?:(?!\*\/).)*\*\/\n)?(?:\/\/[^\n]*\n)*export (?:abstract |async )?(?:class|const|function|interface|type) (?<name>\w+)/gms;
const NAME_LIST = /^(?<keyword>import|export) (?:type )?\{(?<list>[^}]*)\}(?: from '(?<path>[^']+)')?;/gm;

/** A module's exported declarations, and the names in its `import { … }` and `export { … }` lists. */
function parseModule(file) {
  const source = readFileSync(join(root, file), 'utf8');
  const declarations = [...source.matchAll(DECLARATION)].map(({ groups }) => groups);
  const listed = [...source.matchAll(NAME_LIST)].flatMap(({ groups: { keyword, list, path } }) =>
    [...list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)].map(([, original, name = original]) => ({
      keyword,
      path,
      original,
      name,
    })),
  );
  return { declarations, listed };
}

function exportedNames(file) {
  const { declarations, listed } = parseModule(file);
  return [...declarations, ...listed.filter(({ keyword }) => keyword === 'export')].map(({ name }) => name);
}

/** Follows re-exports to the declaration, whose doc comment is the one that an editor shows. */
function docCommentOf(file, name) {
  const { declarations, listed } = parseModule(file);
  const declaration = declarations.find((candidate) => candidate.name === name);
  if (declaration) return declaration.doc ?? '';
  const origin = listed.find((candidate) => candidate.name === name && candidate.path);
  if (!origin) throw new Error(`${file} neither declares nor re-exports ${name}.`);
  return docCommentOf(join(dirname(file), origin.path), origin.original);
}

function examplesIn(docComment) {
  const text = docComment.replace(/^ \* ?/gm, '');
  return [...text.matchAll(/^@example.*?```ts\n(.*?)```/gms)].map(([, code]) => code);
}

describe('the doc comments of the public API', () => {
  const publicExports = Object.entries(ENTRY_POINTS).flatMap(([entry, file]) =>
    exportedNames(file).map((name) => ({ entry, name, examples: examplesIn(docCommentOf(file, name)) })),
  );

  it('are read for every export', () => {
    const names = publicExports.map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining([...Object.keys({ ...main, ...testing }), 'Post', 'PostFixture']));
    // The names behind an `export *` would be missed.
    for (const file of Object.values(ENTRY_POINTS)) {
      expect(readFileSync(join(root, file), 'utf8')).not.toMatch(/^export (type )?\*/m);
    }
  });

  it('have an example for each export, which imports from its entry point', () => {
    const withoutExample = publicExports.filter(
      ({ entry, examples }) => !examples.some((code) => code.includes(` from '${entry}';`)),
    );
    expect(withoutExample.map(({ name }) => name)).toEqual([]);
  });

  it('have examples that pass the type checker', () => {
    // The index keeps `Markup` and `markup` apart on a file system that ignores case.
    const files = Object.fromEntries(
      publicExports.flatMap(({ name, examples }, index) =>
        examples.map((code, at) => [`${index}-${name}/${at}.ts`, code]),
      ),
    );
    const folder = writeFolder({ ...files, 'package.json': '{"type":"module"}' });
    symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
    const config = {
      extends: join(root, 'tsconfig.json'),
      compilerOptions: { noEmit: true },
      files: Object.keys(files),
      include: [],
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    const result = spawnSync(process.execPath, [tsc, '-p', folder], { encoding: 'utf8' });
    expect(result).toMatchObject({ stdout: '', status: 0 });
  });
});

describe('a theme can catch by class', () => {
  const ERROR_CLASSES = ['AssetError', 'SetupError', 'UnsupportedError', 'ViewError', 'WordPressError'];

  /** Runs `code` in a theme's composer, and returns the names of the classes that its error is an instance of. */
  async function classesCaughtFrom(code) {
    const folder = writeFolder({
      'views/index.njk': '',
      'composers/Index.ts': `
        import { Composer, createApp, ${ERROR_CLASSES} } from 'wp-node';
        const classes = { ${ERROR_CLASSES} };
        export default class extends Composer {
          async with() {
            try {
              await ${code};
            } catch (error) {
              return { caught: Object.keys(classes).filter((name) => error instanceof classes[name]) };
            }
          }
        }`,
    });
    const theme = await testing.testTheme({ theme: folder });
    return (await theme.compose('Index')).caught;
  }

  it.each([
    ['AssetError', "this.app.assets.asset('missing.css')"],
    ['SetupError', "createApp({ url: '' })"],
    ['UnsupportedError', "this.wp.get_posts({ meta_key: 'colour', meta_value: 'red' })"],
    ['ViewError', "this.app.views.make('missing').render()"],
  ])('%s', async (name, code) => {
    expect(await classesCaughtFrom(code)).toEqual([name]);
  });

  it('WordPressError', async () => {
    const broken = createServer((_, response) => response.writeHead(500).end());
    await once(broken.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => broken.close());
    const settings = {
      url: `http://127.0.0.1:${broken.address().port}`,
      theme: writeFolder({ 'views/index.njk': '' }),
      logLevel: 'silent',
    };
    expect(await classesCaughtFrom(`createApp(${JSON.stringify(settings)})`)).toEqual(['WordPressError']);
  });
});
