import { join } from 'node:path';
import { createJiti, type Jiti } from 'jiti';
import { listFiles } from './list-files.ts';
import { SetupError } from './settings.ts';

type Exports = Record<string, unknown>;

const SCRIPT = /\.[cm]?[jt]s$/;
/** Declarations, tests, and helpers whose name or folder begins with an underscore. */
const NOT_LOADED = /\.(d|test|spec)\.[cm]?[jt]s$|(^|\/)_/;

/** Loads a theme's TypeScript and JavaScript. It needs no node_modules of its own: `wp-node` is this very copy. */
export class ModuleLoader {
  readonly #jiti: Jiti;

  private constructor(jiti: Jiti) {
    this.#jiti = jiti;
  }

  /** @param afresh Forgets what was loaded before, but for installed packages, so that changes show. */
  static async open(afresh: boolean): Promise<ModuleLoader> {
    const virtualModules = { 'wp-node': await import('../index.ts') };
    const jiti = createJiti(import.meta.url, { virtualModules, interopDefault: false, tryNative: false });
    for (const file of afresh ? Object.keys(jiti.cache) : []) {
      if (!file.includes('node_modules')) delete jiti.cache[file];
    }
    return new ModuleLoader(jiti);
  }

  /** The scripts in a folder, each with its path there as its name. */
  list(folder: string): { name: string; file: string }[] {
    const paths = listFiles(folder).filter((path) => SCRIPT.test(path) && !NOT_LOADED.test(path));
    return paths.map((path) => ({ name: path.replace(SCRIPT, ''), file: join(folder, path) }));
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

  /** Node never forgets a module that it has imported itself, so `import` is kept for files that await at the top. */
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
