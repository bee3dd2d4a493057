import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** Writes files to a new folder outside the checkout, where there is no node_modules. */
export function writeFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'wp-node-test-'));
  folders.push(folder);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** The source of a composer's file, given its class's body. */
export function composer(body, before = '') {
  return `import { Composer, markup } from 'wp-node';\n${before}\nexport default class extends Composer {\n${body}\n}\n`;
}
