import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { expect, it } from 'vitest';

const source = new URL('../src/', import.meta.url);
const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'));
const folderOf = (file) => (file.includes('/') ? file.split('/')[0] : undefined);

/** What a file imports. Types are left out unless asked for, since they are gone when it runs. */
function importsOf(file, withTypes) {
  const statements = readFileSync(new URL(file, source), 'utf8').matchAll(
    /^(?:im|ex)port (type )?[^;=]*? from '(\.[^']*)';/gm,
  );
  return [...statements].filter(([, isType]) => withTypes || !isType).map(([, , path]) => join(dirname(file), path));
}

it('has folders that import only those below them in docs/architecture.md', () => {
  const rows = readFileSync(new URL('../docs/architecture.md', import.meta.url), 'utf8').match(/^\| `[^|]*/gm);
  const order = rows.join().match(/\w+(?=\/)/g);
  expect(order.toSorted()).toEqual([...new Set(files.map(folderOf))].filter(Boolean).sort());

  const upward = files
    .filter(folderOf)
    .flatMap((file) => importsOf(file, true).map((target) => [file, target]))
    .filter(([file, target]) => order.indexOf(folderOf(target)) < order.indexOf(folderOf(file)));
  expect(upward).toEqual([]);
});

it('has two sources that do not import each other, and shared code that imports neither', () => {
  const sourceOf = (file) => /^sources\/(stock|plugin|shared)\//.exec(file)?.[1];
  const imports = files.filter(sourceOf).flatMap((file) => importsOf(file, true).map((target) => [file, target]));
  const within = imports.filter(([, target]) => target.startsWith('sources/'));
  expect(within.length).toBeGreaterThan(0);
  expect(within.filter(([file, target]) => ![sourceOf(file), 'shared'].includes(sourceOf(target)))).toEqual([]);
});

it('has no code outside sources/ that can ask which source answers', () => {
  // A source's own fields are declared in its types.ts, so the compiler refuses them wherever that is not imported.
  const isPrivate = (target) => /^sources\/\w+\/types\.ts$/.test(target);
  expect(files.filter(isPrivate)).toHaveLength(2);
  const outside = files.filter((file) => folderOf(file) !== 'sources' || file === 'sources/index.ts');
  expect(outside.filter((file) => importsOf(file, true).some(isPrivate))).toEqual([]);
});

it('has template tags that read the clock only through the page, which then reuses none of their markup', () => {
  const readsClock = (file) =>
    /Date\.now|new Date\(\)|Math\.random|node:crypto/.test(readFileSync(new URL(file, source), 'utf8'));
  const inTags = files.filter((file) => /^(facade|formatting|sources\/shared\/template-tags)\//.test(file));
  expect(inTags.filter(readsClock)).toEqual(['facade/page-context.ts']);
});

it('has no files that import each other in a circle', () => {
  const cleared = new Set();
  const follow = (file, trail) => {
    expect(trail, 'a circle').not.toContain(file);
    if (!cleared.has(file)) for (const target of importsOf(file, false)) follow(target, [...trail, file]);
    cleared.add(file);
  };
  for (const file of files) follow(file, []);
  expect(cleared.size).toBe(files.length);
});
