import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { STARTER_THEME } from '../../app/load-theme.ts';
import { PACKAGE_FOLDER } from './files.ts';
import { readPackage } from './project.ts';

/** A new project's theme, and what its package.json needs beyond the usual. */
export interface NewTheme {
  /** By their paths in theme/. */
  files: Map<string, string | Buffer>;
  scripts?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

const TAILWIND_VERSION = '^4.1.0';

export function starterTheme(): NewTheme {
  return { files: readFolder(STARTER_THEME) };
}

/** The starter with the files of presets/tailwind, and a layout that prints their bundle. */
export function starterThemeWithTailwind(): NewTheme {
  const files = new Map([...readFolder(STARTER_THEME), ...readFolder(join(PACKAGE_FOLDER, 'presets/tailwind'))]);
  const layout = 'views/layouts/app.njk';
  const bundle = '{{ bundle(["resources/app.css", "resources/app.js"]) }}';
  files.set(layout, String(files.get(layout)).replace(/^ *(?=\{% stack "head")/m, `$&${bundle}\n$&`));
  return {
    files,
    scripts: {
      vite: 'vite theme',
      build: 'vite build theme',
      precheck: 'npm run build',
      pretest: 'npm run build',
      predev: 'npm run build',
    },
    devDependencies: {
      '@tailwindcss/vite': TAILWIND_VERSION,
      tailwindcss: TAILWIND_VERSION,
      vite: readPackage(PACKAGE_FOLDER).devDependencies?.vite ?? 'latest',
    },
  };
}

function readFolder(folder: string): NewTheme['files'] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return new Map(names.map((name) => [name.replaceAll('\\', '/'), readFileSync(join(folder, name))]));
}
