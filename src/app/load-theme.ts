import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Composer, ComposerBindings, type ComposerClass } from '../composers/index.ts';
import { readThemeJson } from './editor-support.ts';
import { ModuleLoader } from './module-loader.ts';
import { SetupError } from './settings.ts';
import type { Folders, Provider, Theme } from './theme.ts';

/** A theme's files, loaded but not yet run. */
export interface ThemeFiles {
  folder: string;
  folders: Folders;
  definition: Theme;
  /** The content of theme.json. */
  json: object | undefined;
  composers: ComposerBindings;
  /** If a provider fails to load, `provider` holds the error. */
  providers: { file: string; provider: Provider | Error }[];
}

export const STARTER_THEME = fileURLToPath(new URL('../../theme', import.meta.url));
const EXTENSIONS = ['ts', 'mts', 'js', 'mjs'];
const FOLDERS = ['views', 'composers', 'providers', 'public', 'lang'] as const;

export function findTheme(path: string | undefined): string {
  const folder = resolve(path ?? (existsSync('theme') ? 'theme' : STARTER_THEME));
  if (existsSync(folder)) return folder;
  throw new SetupError(`There is no theme at ${folder}. Check --theme or WP_NODE_THEME.`);
}

export async function loadTheme(path: string | undefined, reload = false): Promise<ThemeFiles> {
  const folder = findTheme(path);
  const loader = await ModuleLoader.open(reload);
  const definition = await loadDefinition(folder, loader);
  const folders = foldersOf(folder, definition);

  const composers = new ComposerBindings();
  for (const { name, file } of loader.list(folders.composers)) {
    composers.add(name, findComposerExport(file, await loader.load(file)), undefined, file);
  }
  const providers: ThemeFiles['providers'] = [];
  for (const { file } of loader.list(folders.providers)) {
    providers.push({
      file,
      provider: await defaultExport<Provider>(file, loader, 'defineProvider').catch((error) => error),
    });
  }
  return { folder, folders, definition, composers, providers, json: readThemeJson({ folder, folders }) };
}

export async function themeFolders(folder: string): Promise<Folders> {
  return foldersOf(folder, await loadDefinition(folder, await ModuleLoader.open(false)));
}

function foldersOf(folder: string, { paths = {} }: Theme): Folders {
  return Object.fromEntries(FOLDERS.map((name) => [name, resolve(folder, paths[name] ?? name)])) as unknown as Folders;
}

function findComposerExport(file: string, exports: Record<string, unknown>): ComposerClass {
  const isComposer = (value: unknown): value is ComposerClass =>
    typeof value === 'function' && value.prototype instanceof Composer;
  const composer = [exports.default, exports, ...Object.values(exports)].find(isComposer);
  if (composer) return composer;
  throw new SetupError(
    `${file} exports no composer. Write "export default class … extends Composer", or begin a helper's name with an underscore.`,
  );
}

async function loadDefinition(folder: string, loader: ModuleLoader): Promise<Theme> {
  const file = EXTENSIONS.map((extension) => join(folder, `theme.${extension}`)).find(existsSync);
  return file ? defaultExport<Theme>(file, loader, 'defineTheme') : {};
}

async function defaultExport<T>(file: string, loader: ModuleLoader, helper: string): Promise<T> {
  const value = (await loader.load(file)).default;
  if (typeof value === 'object' && value !== null) return value as T;
  throw new SetupError(`${file} has no default export to use. Write "export default ${helper}({ … })".`);
}
