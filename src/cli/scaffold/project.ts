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

const TOOLS = ['@types/node', 'typescript', 'vitest'];

export const GITIGNORE = 'node_modules/\n.env\ntheme/public/build/\ntheme/public/hot\n';

/** An unreadable one counts as empty: it is only ever consulted. */
export function readPackage(folder: string): PackageJson {
  try {
    return JSON.parse(readText(join(folder, 'package.json'))) ?? {};
  } catch {
    return {};
  }
}

/** Whether the package.json is only what `npm install` left on bringing wp-node, perhaps after `npm init -y`. */
export function isDefaultPackageJson(project: string): boolean {
  const { scripts: loader = {}, dependencies, devDependencies } = readPackage(project);
  return (
    existsSync(join(project, 'node_modules/wp-node')) &&
    Object.keys({ ...dependencies, ...devDependencies }).join() === 'wp-node' &&
    Object.values(loader).every((script) => script.includes('no test specified')) &&
    !readdirSync(project).some((name) => name.endsWith('.js')) // "type": "module" would change their meaning.
  );
}

export function packageJson(project: string, spec: string): PackageJson {
  const { devDependencies = {} } = readPackage(PACKAGE_FOLDER);
  const words = basename(project)
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const name = words?.join('-');
  return {
    name: name && name !== 'wp-node' ? name : 'site',
    private: true,
    type: 'module',
    scripts: { dev: 'wp-node dev', start: 'wp-node serve', check: 'wp-node check && tsc', test: 'vitest run' },
    dependencies: { 'wp-node': spec },
    devDependencies: Object.fromEntries(TOOLS.map((tool) => [tool, devDependencies[tool] ?? 'latest'])),
  };
}

/** How to install a copy of wp-node again: as the project or npx cache that holds it did, or else from its folder. */
export function installSpec(copy: string): string {
  const [holder = copy] = copy.split(`${sep}node_modules${sep}`);
  const { dependencies, devDependencies } = holder === copy ? {} : readPackage(holder);
  const spec = dependencies?.['wp-node'] ?? devDependencies?.['wp-node'] ?? `file:${copy}`;
  if (!spec.startsWith('file:')) return spec;
  const source = resolve(holder, spec.slice('file:'.length));
  return `file:${existsSync(source) ? source : copy}`;
}

/** Brings a tarball into the project, which can then be installed on another machine. Gives the spec to use. */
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
  const running = `./${relative(project, PACKAGE_FOLDER).replaceAll(sep, '/')}`.replace(/^\.\/(?=\.\.)/, '');
  const paths = Object.entries(readPackage(PACKAGE_FOLDER).exports ?? {}).flatMap(([entry, { types }]) => {
    const places = [...new Set(['./node_modules/wp-node', running])].map((place) => place + types?.slice(1));
    return types ? [[`wp-node${entry.slice(1)}`, places]] : [];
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

/** The example, without what is true only of wp-node's own checkout. */
export function envFile(): string {
  const example = readFileSync(join(PACKAGE_FOLDER, '.env.example'), 'utf8');
  return example.replace('Copy this file to .env. ', '').replace(/ Without it, `npm start`.*/, '');
}
