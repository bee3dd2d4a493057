import { existsSync, statSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { Command } from 'commander';
import { SetupError } from '../app/settings.ts';
import { readText } from '../support/index.ts';
import { createFile, PACKAGE_FOLDER, pathExists } from './scaffold/files.ts';
import {
  copyTarball,
  envFile,
  GITIGNORE,
  installSpec,
  isDefaultPackageJson,
  type PackageJson,
  packageJson,
  readPackage,
  tsconfig,
} from './scaffold/project.ts';
import { type NewTheme, starterTheme, starterThemeWithTailwind } from './scaffold/starter.ts';

export const init = new Command('init')
  .description('start a project with a copy of the starter theme')
  .argument('[dir]', 'where to put it', '.')
  .option('--tailwind', 'with Vite and Tailwind CSS')
  .action((dir: string, { tailwind }) =>
    console.log(initProject(dir, tailwind ? starterThemeWithTailwind() : starterTheme())),
  );

/** Creates a project and returns the message for the user. Existing configuration files are not overwritten. */
export function initProject(dir: string, newTheme = starterTheme(), report = ''): string {
  const project = resolve(dir);
  const theme = join(project, 'theme');
  if (pathExists(project) && !statSync(project, { throwIfNoEntry: false })?.isDirectory())
    throw new SetupError(`${project} is not a folder. Choose another name.`);
  if (pathExists(theme)) throw new SetupError(`${theme} exists already. Choose another folder, or remove it first.`);

  const notes = [report, writePackage(project, newTheme)].filter(Boolean);
  const files = [
    { name: 'tsconfig.json', text: toJson(tsconfig(project)), advise: () => 'Have it include "theme".' },
    { name: '.gitignore', text: GITIGNORE, advise: () => gitignoreAdvice(readText(join(project, '.gitignore'))) },
    { name: '.env', text: envFile(), mode: 0o600, advise: () => '' },
  ];
  const kept = files.filter(({ name }) => pathExists(join(project, name)));
  notes.push(...kept.map(({ name, advise }) => `Left ${name} as it is. ${advise()}`.trim()));

  for (const { name, text, mode } of files.filter((file) => !kept.includes(file)))
    createFile(join(project, name), text, mode);
  for (const [name, contents] of newTheme.files) createFile(join(theme, name), contents);
  return [`Created a project in ${project}.`, ...notes, nextSteps(project)].join('\n\n');
}

/** Writes package.json. If the user already has their own, returns what they must add to it instead. */
function writePackage(project: string, theme: NewTheme): string {
  const file = join(project, 'package.json');
  const existing = readPackage(project);
  const spec = installSpec(PACKAGE_FOLDER);
  if (pathExists(file) && !isDefaultPackageJson(project))
    return `Left package.json as it is. ${packageAdvice(packageJson(project, spec, theme), existing)}`.trim();

  const template = packageJson(project, copyTarball(project, spec), theme);
  if (pathExists(file)) writeFileSync(file, toJson({ ...existing, ...template, name: existing.name ?? template.name }));
  else createFile(file, toJson(template));
  return '';
}

function toJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function packageAdvice(template: PackageJson, existing: PackageJson): string {
  const installed = { ...existing.dependencies, ...existing.devDependencies };
  const missing = (from: Record<string, string> = {}, has: (name: string, value: string) => boolean) => {
    const entries = Object.entries(from).filter(([name, value]) => !has(name, value));
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  const additions = JSON.stringify(
    {
      type: existing.type === template.type ? undefined : template.type,
      scripts: missing(template.scripts, (name, script) => existing.scripts?.[name] === script),
      dependencies: missing(template.dependencies, (name) => name in installed),
      devDependencies: missing(template.devDependencies, (name) => name in installed),
    },
    null,
    2,
  );
  return additions === '{}' ? '' : `Add to it:\n${additions}`;
}

function gitignoreAdvice(existing: string): string {
  const patterns = (text: string) => text.split('\n').map((line) => line.trim().replace(/^\/|\/$/g, ''));
  const missing = patterns(GITIGNORE.trim()).filter((pattern) => !patterns(existing).includes(pattern));
  return missing.length > 0 ? `Add to it: ${missing.join(', ')}` : '';
}

function nextSteps(project: string): string {
  const relativePath = relative(process.cwd(), project);
  const path = relativePath.startsWith('..') ? project : relativePath;
  const steps = [
    ...(path ? [`cd ${/^[\w./-]+$/.test(path) ? path : `"${path}"`}`] : []),
    'npm install',
    "Set WP_URL in .env to your WordPress site's address",
    existsSync(join(project, 'theme/vite.config.js'))
      ? 'npm run dev, and npm run vite in a second terminal'
      : 'npm run dev',
  ];
  return ['Next:', ...steps.map((step, index) => `  ${index + 1}. ${step}`)].join('\n');
}
