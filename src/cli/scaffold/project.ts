import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, relative, resolve, sep } from 'node:path';
import { readText } from '../../support/index.ts';
import { createFile, PACKAGE_FOLDER, pathExists } from './files.ts';

export interface PackageJson {
  name?: string;
  private?: boolean;
  type?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  exports?: Record<string, { types?: string }>;
}

const DEV_DEPENDENCIES = ['@types/node', 'typescript', 'vitest'];

export const GITIGNORE = 'node_modules/\n.env\ntheme/public/build/\ntheme/public/hot\n';

/** Reads a folder's package.json. A missing or invalid file counts as empty, since it is only used for look-ups. */
export function readPackage(folder: string): PackageJson {
  try {
    return JSON.parse(readText(join(folder, 'package.json'))) ?? {};
  } catch {
    return {};
  }
}

/** Whether package.json has only what `npm install wp-node` wrote, perhaps after `npm init -y`. */
export function isDefaultPackageJson(project: string): boolean {
  const { scripts = {}, dependencies, devDependencies } = readPackage(project);
  return (
    existsSync(join(project, 'node_modules/wp-node')) &&
    Object.keys({ ...dependencies, ...devDependencies }).join() === 'wp-node' &&
    Object.values(scripts).every((script) => script.includes('no test specified')) &&
    !readdirSync(project).some((name) => name.endsWith('.js')) // "type": "module" would break CommonJS files.
  );
}

export function packageJson(project: string, spec: string, more: PackageJson = {}): PackageJson {
  const { devDependencies = {} } = readPackage(PACKAGE_FOLDER);
  const words = basename(project)
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const name = words?.join('-');
  return {
    name: name && name !== 'wp-node' ? name : 'site',
    private: true,
    type: 'module',
    scripts: {
      dev: 'wp-node dev',
      start: 'wp-node serve',
      check: 'wp-node check && tsc',
      test: 'vitest run',
      ...more.scripts,
    },
    dependencies: { 'wp-node': spec },
    devDependencies: {
      ...more.devDependencies,
      ...Object.fromEntries(DEV_DEPENDENCIES.map((tool) => [tool, devDependencies[tool] ?? 'latest'])),
    },
  };
}

/** The npm spec for a copy of wp-node: the one that its parent project or npx cache used, or else its folder. */
export function installSpec(copy: string): string {
  const [parent = copy] = copy.split(`${sep}node_modules${sep}`);
  const { dependencies, devDependencies } = parent === copy ? {} : readPackage(parent);
  const spec = dependencies?.['wp-node'] ?? devDependencies?.['wp-node'] ?? `file:${copy}`;
  if (!spec.startsWith('file:')) return spec;
  const source = resolve(parent, spec.slice('file:'.length));
  return `file:${existsSync(source) ? source : copy}`;
}

/** Copies a tarball into the project, so that it installs on other machines too. Returns the npm spec to use. */
export function copyTarball(project: string, spec: string): string {
  const source = spec.startsWith('file:') && spec.slice('file:'.length);
  if (!source || !statSync(source, { throwIfNoEntry: false })?.isFile()) return spec;
  if (source.startsWith(project + sep)) return `file:${relative(project, source).replaceAll(sep, '/')}`;
  const copy = join(project, basename(source));
  if (pathExists(copy)) return spec;
  createFile(copy, readFileSync(source));
  return `file:${basename(source)}`;
}

export function tsconfig(project: string): object {
  // Until `npm install` has run, the editor finds the types in the running copy.
  const runningCopy = `./${relative(project, PACKAGE_FOLDER).replaceAll(sep, '/')}`.replace(/^\.\/(?=\.\.)/, '');
  const paths = Object.entries(readPackage(PACKAGE_FOLDER).exports ?? {}).flatMap(([entry, { types }]) => {
    const candidates = [...new Set(['./node_modules/wp-node', runningCopy])].map((folder) => folder + types?.slice(1));
    return types ? [[`wp-node${entry.slice(1)}`, candidates]] : [];
  });
  return {
    compilerOptions: {
      target: 'es2023',
      module: 'nodenext',
      types: ['node'],
      strict: true,
      noEmit: true,
      allowImportingTsExtensions: true,
      verbatimModuleSyntax: true,
      skipLibCheck: true,
      paths: Object.fromEntries(paths),
    },
    include: ['theme'],
  };
}

/** The text of .env.example, without the sentences that apply only to wp-node's own repository. */
export function envFile(): string {
  const example = readFileSync(join(PACKAGE_FOLDER, '.env.example'), 'utf8');
  return example.replace('Copy this file to .env. ', '').replace(/ Without it, `npm start`.*/, '');
}
