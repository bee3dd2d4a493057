import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';
import { Bindings, Composer, type ComposerClass } from '../composers/index.ts';
import { Views } from '../view/index.ts';
import { SetupError } from './settings.ts';
import type { Theme } from './theme.ts';

export interface LoadedTheme {
  folder: string;
  definition: Theme;
  views: Views;
  bindings: Bindings;
}

type Load = (file: string) => Promise<Record<string, unknown>>;

export const STARTER_THEME = fileURLToPath(new URL('../../theme', import.meta.url));
const EXTENSIONS = ['ts', 'mts', 'js', 'mjs'];
const SCRIPT = /\.[cm]?[jt]s$/;
/** Declarations, tests, and helpers whose name or folder begins with an underscore. */
const NOT_A_COMPOSER = /\.(d|test|spec)\.[cm]?[jt]s$|(^|\/)[_.]/;

export async function loadTheme(given: string | undefined): Promise<LoadedTheme> {
  const folder = resolve(given ?? (existsSync('theme') ? 'theme' : STARTER_THEME));
  if (!existsSync(folder)) throw new SetupError(`There is no theme at ${folder}. Check --theme or WP_NODE_THEME.`);
  const views = new Views({ paths: [join(folder, 'views')] });
  if (!views.exists('index')) {
    throw new SetupError(
      `The theme has no ${join(folder, 'views', 'index.njk')}. Create it: it is the one view that a theme must have.`,
    );
  }

  const load = await createLoader();
  const bindings = new Bindings();
  for (const name of filesIn(join(folder, 'composers')).filter(
    (file) => SCRIPT.test(file) && !NOT_A_COMPOSER.test(file),
  )) {
    const file = join(folder, 'composers', name);
    bindings.add(name.replace(SCRIPT, ''), composerIn(file, await load(file)));
  }
  return { folder, views, bindings, definition: await loadDefinition(folder, load) };
}

/** A theme needs no node_modules of its own: `wp-node` is this very copy. */
async function createLoader(): Promise<Load> {
  const jiti = createJiti(import.meta.url, {
    virtualModules: { 'wp-node': await import('../index.ts') },
    interopDefault: false,
    tryNative: false,
  });
  return (file) =>
    jiti.import<Record<string, unknown>>(file).catch((cause) => {
      const reason = String(cause?.message ?? cause).replace(/\s*Require stack:.*/s, '');
      throw new SetupError(
        `${file} does not load: ${reason.replace(/\s+/g, ' ').trim()}. Mend the file, or remove it.`,
        { cause },
      );
    });
}

function composerIn(file: string, exports: Record<string, unknown>): ComposerClass {
  const isComposer = (value: unknown): value is ComposerClass =>
    typeof value === 'function' && value.prototype instanceof Composer;
  const composer = [exports.default, exports, ...Object.values(exports)].find(isComposer);
  if (composer) return composer;
  throw new SetupError(
    `${file} exports no composer. Write "export default class … extends Composer", or begin a helper's name with an underscore.`,
  );
}

async function loadDefinition(folder: string, load: Load): Promise<Theme> {
  const file = EXTENSIONS.map((extension) => join(folder, `theme.${extension}`)).find(existsSync);
  const definition = file ? (await load(file)).default : {};
  if (typeof definition === 'object' && definition !== null) return definition;
  throw new SetupError(`${file} exports no theme. Write "export default defineTheme({ … })".`);
}

/** Paths below `folder`, with forward slashes, in order. Installed packages and hidden folders are left out. */
export function filesIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder).filter((name) => name !== 'node_modules' && !name.startsWith('.'));
  return names.sort().flatMap((name) => {
    const stats = statSync(folder + sep + name, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return filesIn(folder + sep + name).map((file) => `${name}/${file}`);
    return stats?.isFile() ? [name] : [];
  });
}

/** A hash of the files in these folders, which is the same on every machine that runs the same build. */
export function fingerprintOf(...folders: string[]): string {
  const hash = createHash('sha1');
  for (const folder of folders)
    for (const file of filesIn(folder)) hash.update(`${file}\0`).update(readFileSync(join(folder, file)));
  return hash.digest('hex');
}
