import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createJiti, type Jiti } from 'jiti';
import { readText } from '../support/index.ts';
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
    const options = { virtualModules, interopDefault: false, tryNative: false };
    const compiler = createJiti(import.meta.url, options);
    // jiti reads every file as UTF-8, whatever it is. Its cache is keyed by that text, so only the compiler has one.
    const jiti = createJiti(import.meta.url, {
      ...options,
      fsCache: false,
      transform: (module) => {
        const isOwn = module.filename && !module.filename.includes('node_modules');
        return {
          code: compiler.transform({ ...module, source: isOwn ? readText(module.filename ?? '') : module.source }),
        };
      },
    });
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
    const source = readText(file);
    try {
      // Node itself would read a plain script, as UTF-8.
      const isUtf16 = readFileSync(file).includes(0);
      return isUtf16
        ? (this.#jiti.evalModule(source, { filename: file, forceTranspile: true }) as Exports)
        : this.#jiti(file);
    } catch (error) {
      if (!/\bawait\b/.test(String((error as Error)?.message))) throw error;
      delete this.#jiti.cache[file];
      return this.#jiti.import<Exports>(file);
    }
  }
}
