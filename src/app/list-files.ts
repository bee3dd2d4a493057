import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';

const isListed = (name: string) => name !== 'node_modules' && !name.startsWith('.');

/**
 * The sorted paths of the files below `folder`, with forward slashes. Skips node_modules and hidden names.
 * @param ancestors The real paths of the parent folders, to detect symlink cycles.
 */
export function listFiles(folder: string, ancestors: readonly string[] = []): string[] {
  const real = statTarget(folder)?.isDirectory() && realpathSync(folder);
  if (!real || ancestors.includes(real)) return [];
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => isListed(name));
  return entries
    .sort((one, other) => (one.name < other.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if ((entry.isSymbolicLink() ? statTarget(path) : entry)?.isFile()) return [entry.name];
      return listFiles(path, [...ancestors, real]).map((file) => `${entry.name}/${file}`);
    });
}

/** Follows symlinks. Returns undefined for a broken or circular one. */
function statTarget(path: string): Stats | undefined {
  return existsSync(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;
}

/** Whether `listFiles(folder)` includes the contents of `other`. */
export function folderContains(folder: string, other: string): boolean {
  const path = relative(folder, other);
  return !isAbsolute(path) && path.split(sep).every(isListed);
}

/** A hash of the files in these folders, which is the same on every machine that runs the same build. */
export function hashFolders(...folders: string[]): string {
  const hash = createHash('sha1');
  for (const folder of folders) {
    for (const file of listFiles(folder)) hash.update(`${file}\0`).update(readFileSync(join(folder, file)));
  }
  return hash.digest('hex');
}
