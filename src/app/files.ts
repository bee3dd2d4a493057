import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';

const isListed = (name: string) => name !== 'node_modules' && !name.startsWith('.');

/** Paths below `folder`, with forward slashes, in order. Installed packages and hidden folders are left out. */
export function filesIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder).filter(isListed);
  return names.sort().flatMap((name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats?.isDirectory()) return filesIn(join(folder, name)).map((file) => `${name}/${file}`);
    return stats?.isFile() ? [name] : [];
  });
}

/** Whether `filesIn(folder)` goes into `other`. */
export function reaches(folder: string, other: string): boolean {
  const path = relative(folder, other);
  return !isAbsolute(path) && path.split(sep).every(isListed);
}

/** A hash of the files in these folders, which is the same on every machine that runs the same build. */
export function fingerprintOf(...folders: string[]): string {
  const hash = createHash('sha1');
  for (const folder of folders) {
    for (const file of filesIn(folder)) hash.update(`${file}\0`).update(readFileSync(join(folder, file)));
  }
  return hash.digest('hex');
}
