import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SetupError } from '../../app/settings.ts';

/** The running copy of wp-node. */
export const PACKAGE_FOLDER = fileURLToPath(new URL('../../..', import.meta.url)).replace(/[\\/]$/, '');

/** Unlike `existsSync`, also true for a broken symlink. */
export function pathExists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

export function createFile(file: string, contents: string | Buffer, mode?: number): void {
  if (pathExists(file)) throw new SetupError(`${file} exists already. Choose another name, or remove it first.`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, contents, { flag: 'wx', mode });
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new SetupError(`${file} cannot be written (${code}). Check that its folder is one you may write to.`, {
      cause,
    });
  }
}
