import { statSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from '../app/list-files.ts';

const POLL_MILLISECONDS = 150;

/** Detects changes by polling, which is cheap for a theme's few files and works in containers and shared folders. */
export class FileWatcher {
  readonly #snapshots = new Map<string, string>();
  #timer: NodeJS.Timeout | undefined;

  add(folders: readonly string[]): void {
    for (const folder of folders) if (!this.#snapshots.has(folder)) this.#snapshots.set(folder, snapshotOf(folder));
  }

  start(onChange: () => void): void {
    this.#timer = setInterval(() => {
      let hasChanged = false;
      for (const [folder, before] of this.#snapshots) {
        const snapshot = snapshotOf(folder);
        hasChanged ||= snapshot !== before;
        this.#snapshots.set(folder, snapshot);
      }
      if (hasChanged) onChange();
    }, POLL_MILLISECONDS);
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}

/** A string that changes whenever a file in the folder changes. */
function snapshotOf(folder: string): string {
  try {
    return listFiles(folder)
      .map((file) => `${file} ${statSync(join(folder, file)).ctimeMs}`)
      .join();
  } catch {
    return ''; // An editor is replacing a file just now.
  }
}
