import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Assets } from '../assets/index.ts';
import type { ThemeSupport } from '../sources/index.ts';
import { messageOf, readText } from '../support/index.ts';
import type { ThemeFiles } from './load-theme.ts';
import { SetupError } from './settings.ts';
import type { ThemeRuntime } from './theme-runtime.ts';

/** The theme's theme.json. Sage's Vite plugin builds one that also has Tailwind's colours and fonts. */
export function readThemeJson({ folder, folders }: Pick<ThemeFiles, 'folder' | 'folders'>): object | undefined {
  const file = [join(folders.public, 'build/assets/theme.json'), join(folder, 'theme.json')].find(existsSync);
  try {
    const json = file && JSON.parse(readText(file));
    if (!file || typeof json?.version === 'number') return json;
    throw new Error('It has no "version".');
  } catch (cause) {
    throw new SetupError(`${file} is not a theme.json that WordPress can read. ${messageOf(cause)}`, { cause });
  }
}

/** What makes the block editor look like the frontend. */
export function describeEditorSupport({ files, app }: ThemeRuntime): Pick<ThemeSupport, 'json' | 'editorStyles'> {
  const { definition, folders, json } = files;
  const editorStyles = definition.editorStyles?.flatMap((name) => {
    try {
      // Editors cannot reach a developer's Vite server, so these are always built files.
      return new Assets({ ...definition.assets, folder: folders.public, base: '', dev: false }).asset(name);
    } catch (error) {
      app.log.warn(`The block editor does not get ${name}. ${messageOf(error)}`);
      return [];
    }
  });
  return { json, editorStyles };
}
