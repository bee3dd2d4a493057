import { join } from 'node:path';
import { createJiti, type Jiti } from 'jiti';
import { listFiles } from './list-files.ts';
import { SetupError } from './settings.ts';

type Exports = Record<string, unknown>;

const MODULE_EXTENSION = /\.[cm]?[jt]s$/;
/** Declarations, tests, and helpers whose name or folder begins with an underscore. */
const NOT_LOADED = /\.(d|test|spec)\.[cm]?[jt]s$|(^|\/)_/;

/** Loads a theme's modules. `wp-node` resolves to the running copy, so a theme needs no node_modules. */
export class ModuleLoader {
  readonly #jiti: Jiti;

  private constructor(jiti: Jiti) {
    this.#jiti = jiti;
  }

  /** @param reload Clears the module cache, except for installed packages, so that edits take effect. */
  static async open(reload: boolean): Promise<ModuleLoader> {
    const virtualModules = { 'wp-node': await import('../index.ts') };
    const jiti = createJiti(import.meta.url, { virtualModules, interopDefault: false, tryNative: false });
    for (const file of reload ? Object.keys(jiti.cache) : []) {
      if (!file.includes('node_modules')) delete jiti.cache[file];
    }
    return new ModuleLoader(jiti);
  }

  /** The modules in a folder. Each is named by its relative path, without the extension. */
  list(folder: string): { name: string; file: string }[] {
    const paths = listFiles(folder).filter((path) => MODULE_EXTENSION.test(path) && !NOT_LOADED.test(path));
    return paths.map((path) => ({ name: path.replace(MODULE_EXTENSION, ''), file: join(folder, path) }));
  }

  async load(file: string): Promise<Exports> {
    try {
      return await this.#import(file);
    } catch (cause) {
      const reason = String((cause as Error)?.message ?? cause).replace(/\s*Require stack:.*/s, '');
      throw new SetupError(
        `${file} does not load: ${reason.replace(/\s+/g, ' ').trim()}. Mend the file, or remove it.`,
        { cause },
      );
    }
  }

  /** Node caches a native import for ever, so `import` is used only for files with top-level `await`. */
  #import(file: string): Exports | Promise<Exports> {
    try {
      return this.#jiti(file);
    } catch (error) {
      if (!/\bawait\b/.test(String((error as Error)?.message))) throw error;
      delete this.#jiti.cache[file];
      return this.#jiti.import<Exports>(file);
    }
  }
}
