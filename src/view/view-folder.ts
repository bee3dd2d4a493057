import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';

/**
 * A folder of views, listed once, on first use. View names are only compared with the listing and never reach
 * the file system, so a name cannot lead outside the folder, and a missing name costs no system call.
 */
export class ViewFolder {
  readonly path: string;
  #entries: Map<string, ViewFolder | string> | undefined;

  constructor(path: string) {
    this.path = path;
  }

  /** The file at a path such as `partials/card.njk`. */
  file(path: string): string | undefined {
    this.#entries ??= this.#list();
    const slash = path.indexOf('/');
    const entry = this.#entries.get(slash === -1 ? path : path.slice(0, slash));
    if (slash === -1) return typeof entry === 'string' ? entry : undefined;
    return entry instanceof ViewFolder ? entry.file(path.slice(slash + 1)) : undefined;
  }

  /**
   * Every file at any depth, sorted.
   * `ancestors` has the real paths of the parent folders, to detect symlink cycles.
   */
  files(ancestors: readonly string[] = []): { path: string; file: string }[] {
    const real = unlessAbsent(() => realpathSync(this.path));
    if (real === undefined || ancestors.includes(real)) return [];
    this.#entries ??= this.#list();
    const sorted = [...this.#entries].sort(([one], [other]) => (one < other ? -1 : 1));
    return sorted.flatMap(([name, entry]) =>
      entry instanceof ViewFolder
        ? entry.files([...ancestors, real]).map(({ path, file }) => ({ path: `${name}/${path}`, file }))
        : [{ path: name, file: entry }],
    );
  }

  #list(): Map<string, ViewFolder | string> {
    const entries = new Map<string, ViewFolder | string>();
    for (const entry of unlessAbsent(() => readdirSync(this.path, { withFileTypes: true })) ?? []) {
      if (entry.name.startsWith('.')) continue;
      const path = join(this.path, entry.name);
      const target = entry.isSymbolicLink() ? unlessAbsent(() => statSync(path)) : entry;
      if (target?.isDirectory()) entries.set(entry.name.normalize(), new ViewFolder(path));
      else if (target?.isFile()) entries.set(entry.name.normalize(), path);
    }
    return entries;
  }
}

function unlessAbsent<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
