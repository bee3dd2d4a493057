import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadSettings, readEnvFile } from '../../src/cli/environment.ts';
import { testTheme } from '../../src/testing.ts';
import { Views } from '../../src/view/views.ts';
import { composer, writeFolder } from '../support/theme.ts';

const windows = (text) => text.replaceAll('\n', '\r\n');
const SAVED_AS = Object.entries({
  'UTF-8 with a byte-order mark': (text) => `\uFEFF${text}`,
  CRLF: windows,
  CR: (text) => text.replaceAll('\n', '\r'),
  "PowerShell's UTF-16": (text) => Buffer.from(`\uFEFF${windows(text)}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
});

describe('.env', () => {
  const read = (contents) => readEnvFile(join(writeFolder({ '.env': contents }), '.env'));
  const CLEAN = 'WP_URL=https://example.test\nWP_NODE_SECRET=café au lait\n';
  const SETTINGS = { WP_URL: 'https://example.test', WP_NODE_SECRET: 'café au lait' };

  it.each(SAVED_AS)('is read as %s', (_, save) => {
    expect(read(save(CLEAN))).toEqual(SETTINGS);
  });

  it.each([
    ['export and quotes', `export WP_URL="https://example.test"\nexport WP_NODE_SECRET='café au lait'`],
    ['spaces and comments', '  WP_URL = https://example.test # live\n# PORT 80\nWP_NODE_SECRET="café au lait" # new'],
    ['invisible characters', 'WP_URL=https://example.test\u200B\n\uFEFFWP_NODE_SECRET=café au lait\u00A0'],
  ])('is read with %s', (_, text) => {
    expect(read(text)).toEqual(SETTINGS);
  });

  it.each([
    ['set WP_NODE_SECRET=hush', 'must be written as WP_NODE_SECRET=value'],
    ['$env:WP_NODE_SECRET = "hush"', 'must be written as WP_NODE_SECRET=value'],
    ['WP_NODE_SECRET hush', 'must be written as WP_NODE_SECRET=value'],
    ['WP_NODE_SECRET=“hush”', 'is in curly quotes. Use straight ones, or none'],
    ['WP_NODE_SECRET="hush', 'has a quote that is not closed. Close it on the same line'],
    ['WP_NODE_SECRET=hush#hush', 'has a # that would cut it short. Put the value in quotes'],
  ])('names the line and the cure for %s, but not the value', (line, fault) => {
    expect(() => read(`PORT=80\r\n${line}\r\n`)).toThrow(new RegExp(`\\.env:2: WP_NODE_SECRET ${fault}\\.$`));
  });

  // biome-ignore-start lint/suspicious/noTemplateCurlyInString: this is the syntax of .env
  it.each([
    ['KEY=hush\nWP_NODE_SECRET="${KEY}"', 'hush'],
    ['WP_NODE_SECRET=a-${KEY}-${KEY}\nKEY=${OTHER}\nOTHER=b', 'a-b-b'],
    ["KEY=hush\nWP_NODE_SECRET='${KEY}'", '${KEY}'],
    ['WP_NODE_SECRET=pa$word', 'pa$word'],
  ])('expands %j', (text, secret) => {
    expect(read(text).WP_NODE_SECRET).toBe(secret);
  });

  it.each(['WP_NODE_SECRET=${KEY}', 'WP_NODE_SECRET=${KEY}\nKEY=${WP_NODE_SECRET}'])('refuses %j', (text) => {
    expect(() => read(text)).toThrow(/uses \$\{\w+\}, which is not set/);
  });

  it('takes a default for a name that is not set', () => {
    expect(read('A=a\nB=${A:-x}${UNSET_NAME:-b}').B).toBe('ab');
  });
  // biome-ignore-end lint/suspicious/noTemplateCurlyInString: see above

  it("leaves a theme's own variables to dotenv", () => {
    expect(read('PORTAL=a#b\nWP_NODE_SECRET="a#b"')).toEqual({ PORTAL: 'a', WP_NODE_SECRET: 'a#b' });
  });

  it('refuses a legacy code page', () => {
    expect(() => read(Buffer.from(CLEAN, 'latin1'))).toThrow(/\.env:2: .*Save it as UTF-8/);
  });

  it('may have been loaded by a shell that kept the CR', () => {
    const cwd = vi.spyOn(process, 'cwd').mockReturnValue(writeFolder({ '.env': '' }));
    vi.stubEnv('WP_NODE_SECRET', 'hush\r');
    onTestFinished(() => {
      cwd.mockRestore();
      vi.unstubAllEnvs();
    });
    expect(loadSettings({}).secret).toBe('hush');
  });
});

describe('views', () => {
  const FILES = {
    'page.njk': '{% extends "layout" %}\n{% block main %}{% include "part" %}{% endblock %}',
    'layout.njk': '<!doctype html>\n{% block main %}{% endblock %}\n',
    'part.njk': '<pre>é\n日{{ "a\nb" | length }}</pre>',
  };

  it.each(SAVED_AS)('give the same page as %s', async (_, save) => {
    const folder = writeFolder(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)])));
    expect(await new Views({ paths: [folder] }).render('page')).toBe('<!doctype html>\n<pre>é\n日3</pre>\n');
  });
});

describe('scripts', () => {
  const SOURCE = composer("drink() { return 'Café'; }");
  const render = async (source) =>
    (
      await testTheme({ theme: writeFolder({ 'views/index.njk': '{{ drink }}', 'composers/Index.ts': source }) })
    ).render('index');

  it.each(SAVED_AS)('are read as %s', async (_, save) => {
    expect(await render(save(SOURCE))).toBe('Café');
  });

  it('are refused by name in a legacy code page', async () => {
    await expect(render(Buffer.from(SOURCE, 'latin1'))).rejects.toThrow(/Index\.ts.*UTF-8/s);
  });
});
