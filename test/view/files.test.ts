import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readText } from '../../src/support/read-text.ts';
import { viewName } from '../../src/view/names.ts';
import { Views } from '../../src/view/views.ts';
import { failureOf, folderOf, render } from './support.ts';

describe('names', () => {
  test.each(['partials.page-header', 'partials/page-header', 'partials/page-header.njk', 'partials.page-header.njk'])(
    '%s is partials/page-header.njk',
    (name) => {
      const folder = folderOf({ 'partials/page-header.njk': '' });
      const file = join(folder, 'partials', 'page-header.njk');
      expect(new Views({ paths: [folder] }).first(['absent', name])).toEqual({ name: 'partials.page-header', file });
      expect(viewName(name)).toBe('partials.page-header');
    },
  );

  test.each(['page-%e6%97%a5', 'page-日本', 'page-100%', 'page-v1.2', '404'])('%s can be a name', async (name) => {
    expect(await new Views({ paths: [folderOf({ [`${name}.njk`]: 'found' })] }).render(name)).toBe('found');
  });

  test('accents match however they are encoded', () => {
    expect(new Views({ paths: [folderOf({ 'cafe\u0301.njk': '' })] }).exists('caf\u00e9')).toBe(true);
  });

  test('earlier folders win, also for relative names, and a folder may be absent', async () => {
    const child = folderOf({ 'parts/b.njk': 'child' });
    const parent = folderOf({ 'parts/a.njk': '{% include "./b" %}', 'parts/b.njk': 'parent' });
    expect(await new Views({ paths: [join(child, 'absent'), child, parent] }).render('parts.a')).toBe('child');
  });

  test('no name leads outside the folders', async () => {
    const root = folderOf({
      'secret.njk': '',
      'views/.hidden.njk': '',
      'views/a/b.njk': '{% include "../../secret" %}',
    });
    const views = new Views({ paths: [join(root, 'views')] });
    const names = ['../secret', '..secret', 'a/../../secret.njk', '..\\secret', '%2e%2e/secret', join(root, 'secret')];
    const oddities = ['', '.', 'a', 'a/', '.hidden', 'a/b\0', 'x'.repeat(5000)];

    expect([...names, ...oddities].filter((name) => views.exists(name))).toEqual([]);
    expect((await failureOf(views.render('a.b'))).code).toBe('VIEW_NOT_FOUND');
  });

  test('links that the theme itself makes are followed', async () => {
    const root = folderOf({ 'common/a.njk': 'linked', 'views/index.njk': '' });
    symlinkSync(join(root, 'common'), join(root, 'views', 'common'), 'junction');
    expect(await new Views({ paths: [join(root, 'views')] }).render('common.a')).toBe('linked');
  });

  test('a warm render needs no files', async () => {
    const folder = folderOf({ 'views/page.njk': '{% include [slug, "a"] %}', 'views/a.njk': 'a' });
    const views = new Views({ paths: [join(folder, 'views')] });
    await views.render('page', { slug: 'one' });
    rmSync(join(folder, 'views'), { recursive: true });
    expect(await views.render('page', { slug: 'two' })).toBe('a');
  });
});

describe('encodings', () => {
  const source = '{% if true %}\r\né日{{ 1 +\r\n1 }}{% endif %}';
  const utf16 = () => Buffer.from(`\uFEFF${source}`, 'utf16le');

  test.each([
    ['UTF-8', Buffer.from(source)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${source}`)],
    ['UTF-16LE', utf16()],
    ['UTF-16BE', utf16().swap16()],
  ])('%s is read', async (_encoding, bytes) => {
    expect(await render({ 'page.njk': bytes })).toBe('\né日2');
  });

  test.each([
    ['Latin-1', Buffer.from('one\ncafé', 'latin1'), 2],
    ['UTF-16 without a mark', Buffer.from('one', 'utf16le'), 1],
  ])('%s is refused, with the cure', async (_encoding, bytes, line) => {
    const message = `page.njk:${line}: the file is not valid UTF-8 text. Save it as UTF-8`;
    const error = await failureOf(render({ 'page.njk': bytes }));
    expect(error).toMatchObject({ code: 'VIEW_UNREADABLE', line, message: expect.stringContaining(message) });
    expect(() => readText(error.file ?? '')).toThrow(message);
  });
});
