import { statSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from '../app/list-files.ts';

const POLL_MILLISECONDS = 150;

/** Detects changes by polling, which is cheap for a theme's few files and works in containers and shared folders. */
export class FileWatcher {
  readonly #snapshots = new Map<string, Set<string>>();
  #timer: NodeJS.Timeout | undefined;

  add(folders: readonly string[]): void {
    for (const folder of folders) if (!this.#snapshots.has(folder)) this.#snapshots.set(folder, snapshotOf(folder));
  }

  /** @param onChange Gets the files that were changed, added or removed. */
  start(onChange: (files: string[]) => void): void {
    this.#timer = setInterval(() => {
      const changed = [...this.#snapshots].flatMap(([folder, before]) => {
        const now = snapshotOf(folder, before);
        this.#snapshots.set(folder, now);
        return [...before, ...now].filter((entry) => before.has(entry) !== now.has(entry));
      });
      if (changed.length > 0) onChange(changed.map((entry) => entry.slice(entry.indexOf(' ') + 1)));
    }, POLL_MILLISECONDS);
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}

/** Each file of the folder, after the time of its last change. */
function snapshotOf(folder: string, before = new Set<string>()): Set<string> {
  try {
    return new Set(listFiles(folder).map((file) => `${statSync(join(folder, file)).ctimeMs} ${join(folder, file)}`));
  } catch {
    return before; // An editor is replacing a file just now.
  }
}
