import { statSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from '../app/list-files.ts';

const POLL_MILLISECONDS = 150;

/** Notices changes by looking, which costs little for a theme's few files, and works in containers and on shared folders. */
export class FileWatcher {
  readonly #states = new Map<string, string>();
  #timer: NodeJS.Timeout | undefined;

  add(folders: readonly string[]): void {
    for (const folder of folders) if (!this.#states.has(folder)) this.#states.set(folder, stateOf(folder));
  }

  start(onChange: () => void): void {
    this.#timer = setInterval(() => {
      let hasChanged = false;
      for (const [folder, before] of this.#states) {
        const state = stateOf(folder);
        hasChanged ||= state !== before;
        this.#states.set(folder, state);
      }
      if (hasChanged) onChange();
    }, POLL_MILLISECONDS);
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}

/** Text that changes when any file in the folder does. */
function stateOf(folder: string): string {
  try {
    return listFiles(folder)
      .map((file) => `${file} ${statSync(join(folder, file)).ctimeMs}`)
      .join();
  } catch {
    return ''; // An editor is replacing a file just now.
  }
}
