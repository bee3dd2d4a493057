import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';

const isListed = (name: string) => name !== 'node_modules' && !name.startsWith('.');

/**
 * Paths below `folder`, with forward slashes, in order. Installed packages and hidden folders are left out.
 * @param above The folders on the way here, which a link may lead back to.
 */
export function listFiles(folder: string, above: readonly string[] = []): string[] {
  const real = targetOf(folder)?.isDirectory() && realpathSync(folder);
  if (!real || above.includes(real)) return [];
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => isListed(name));
  return entries
    .sort((one, other) => (one.name < other.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if ((entry.isSymbolicLink() ? targetOf(path) : entry)?.isFile()) return [entry.name];
      return listFiles(path, [...above, real]).map((file) => `${entry.name}/${file}`);
    });
}

/** Nothing for a link that leads nowhere, or to itself. */
function targetOf(path: string): Stats | undefined {
  return existsSync(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;
}

/** Whether `filesIn(folder)` goes into `other`. */
export function isListedUnder(folder: string, other: string): boolean {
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
