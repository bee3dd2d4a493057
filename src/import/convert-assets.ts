import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { SageTheme } from './sage-theme.ts';

export interface ConvertedAssets {
  /** By their paths in the new theme. */
  files: Map<string, string | Buffer>;
  /** Settings for theme.ts. */
  settings: Record<string, unknown>;
  /** What the project's package.json needs for its build. */
  scripts: Record<string, string>;
  devDependencies: Record<string, string>;
  notes: string[];
}

const TRANSLATION = /^(?:resources\/)?lang(?:uages)?\/([^/]+\.(?:pot?|mo|json))$/;
const SOURCE = /^resources\/(?!views\/|lang(?:uages)?\/)[^/]+\/.*(?<!\.php)$/;
const BUILD_CONFIG = /^(?:theme\.json|(?:vite|tailwind|postcss)\.config\.\w+)$/;
const VITE_CONFIG = /^vite\.config\./;

/** Images, fonts, translations, theme.json, and the sources and the set-up of Vite. */
export function convertAssets(theme: SageTheme): ConvertedAssets {
  const files = new Map<string, string | Buffer>();
  const bytes = (path: string) => readFileSync(join(theme.folder, path));
  const hasVite = theme.files.some((path) => VITE_CONFIG.test(path));
  for (const [name, path] of theme.publicFiles) files.set(`public/${name}`, bytes(path));
  for (const path of theme.files) {
    const translation = TRANSLATION.exec(path)?.[1];
    const text = /\.(?:s?css|[cm]?[jt]s)$/.test(path) && theme.readOrEmpty(path);
    if (translation) files.set(`lang/${translation}`, bytes(path));
    else if (BUILD_CONFIG.test(path) || SOURCE.test(path))
      files.set(path, text ? withNewPaths(text, path) : bytes(path));
  }
  if (!hasVite) {
    const note =
      'The build is not Vite, so it was not converted. Its sources are in resources/. Build them into public/, and print bundle() in the layout: see docs/assets.md.';
    return { files, settings: {}, scripts: {}, devDependencies: {}, notes: [note] };
  }
  const editorStyles = theme.files.filter((path) => /^resources\/\w+\/editor\.s?css$/.test(path));
  const { dependencies, devDependencies } = JSON.parse(theme.readOrEmpty('package.json') || '{}');
  return {
    files,
    settings: { editorStyles, assets: { allowUnbuilt: true } },
    scripts: { vite: 'cd theme && vite', build: 'cd theme && vite build' },
    devDependencies: { ...dependencies, ...devDependencies },
    notes: ['Run "npm run build", and then remove allowUnbuilt from theme.ts, so that a deploy without a build fails.'],
  };
}

/** Vite's `base` names the PHP theme's folder, and Tailwind looks for classes in PHP files. */
function withNewPaths(text: string, path: string): string {
  if (VITE_CONFIG.test(path)) return text.replace(/(?<=\bbase:\s*)(?:'[^']*'|"[^"]*"|`[^`]*`)/, "'./'");
  if (!/css$|^tailwind/.test(path)) return text;
  const root = posix.relative(posix.dirname(path), '.') || '.';
  return text.replace(/(?<=['"])[^'"\n]*(?:\*[^'"\n]*php[^'"\n]*|\/(?:views|app)\/)(?=['"])/g, (pattern) =>
    /\bapp\//.test(pattern) ? `${root}/composers/**/*.ts` : `${root}/views/**/*.njk`,
  );
}
