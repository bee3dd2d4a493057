import { existsSync, realpathSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { Command } from 'commander';
import { STARTER_THEME, themeFolders } from '../app/load-theme.ts';
import { SetupError } from '../app/settings.ts';
import { viewNameOfComposer } from '../composers/index.ts';
import { loadSettings } from './environment.ts';
import { createFile } from './scaffold/files.ts';
import { blockStub, componentStub, composerStub, PROVIDER_STUB, viewStub } from './scaffold/stubs.ts';

interface MakeOptions {
  theme?: string;
  /** The views to bind a composer to. By default, its path determines the view. */
  views?: string[];
}

interface Kind {
  summary: string;
  example: string;
  folder: 'views' | 'composers' | 'providers';
  /** Returns the file to create, or undefined if the name is invalid for this kind. */
  plan(parts: string[], options: MakeOptions): { path: string; text: string } | undefined;
}

const NAME_PART = /^[\p{L}\p{N}][\p{L}\p{N}_-]*$/u;
const VIEW_PATTERN = /^[\p{L}\p{N}_*./:-]+$/u;

const KINDS = {
  composer: {
    summary: 'create a composer',
    example: 'Partials/PageHeader',
    folder: 'composers',
    plan: (parts, { views = [] }) => ({
      path: `${parts.map(studly).join('/')}.ts`,
      text: composerStub(className(parts), viewPatterns(views)),
    }),
  },
  view: {
    summary: 'create a view',
    example: 'partials.page-header',
    folder: 'views',
    plan: (parts) => ({ path: `${parts.join('/')}.njk`, text: viewStub(parts.at(-1) ?? '') }),
  },
  component: {
    summary: 'create a component',
    example: 'forms.input',
    folder: 'views',
    plan(parts) {
      // As in Acorn, the argument may be a class name, which is converted to a view name.
      const words = parts.map(viewNameOfComposer);
      return { path: `components/${words.join('/')}.njk`, text: componentStub(words.join('-')) };
    },
  },
  block: {
    summary: 'create the view that renders a block',
    example: 'core/quote',
    folder: 'views',
    plan(parts) {
      const block = parts.join('/');
      if (!/^[a-z][a-z\d-]*\/[a-z][a-z\d-]*$/.test(block)) return undefined;
      return { path: `blocks/${block}.njk`, text: blockStub(block, parts.at(-1) ?? '') };
    },
  },
  provider: {
    summary: 'create a provider',
    example: 'Newsletter',
    folder: 'providers',
    plan: (parts) => ({ path: `${parts.map(studly).join('/')}.ts`, text: PROVIDER_STUB }),
  },
} satisfies Record<string, Kind>;

type KindName = keyof typeof KINDS;

export const makeCommands = (Object.keys(KINDS) as KindName[]).map((kind) => {
  const command = new Command(`make:${kind}`)
    .description(KINDS[kind].summary)
    .argument('<name>', `such as ${KINDS[kind].example}`)
    .option('--theme <folder>', 'the theme (WP_NODE_THEME; default: ./theme)');
  if (kind === 'composer') command.option('--views <views...>', 'the views that it serves (default: by its path)');
  return command.action(async (name: string, flags: MakeOptions) => {
    const theme = loadSettings(flags).theme as string | undefined;
    console.log(`Created ${relative(process.cwd(), await make(kind, name, { ...flags, theme }))}`);
  });
});

/** Creates one file in the theme, and returns its path. */
export async function make(kind: KindName, name: string, options: MakeOptions = {}): Promise<string> {
  const { example, folder, plan }: Kind = KINDS[kind];
  const parts = name.replace(folder === 'views' ? /\.(njk|(blade\.)?php)$/ : /\.(ts|php)$/, '').split(/[./\\]/);
  const planned = parts.every((part) => NAME_PART.test(part)) && plan(parts, options);
  if (!planned) throw new SetupError(`${JSON.stringify(name)} cannot name a ${kind}. Use a name such as ${example}.`);

  const file = join((await themeFolders(findWritableTheme(options.theme)))[folder], planned.path);
  createFile(file, planned.text);
  return file;
}

/** Refuses the packaged starter theme, because updating the package would delete the new files. */
function findWritableTheme(path = 'theme'): string {
  const folder = resolve(path);
  const fix = 'Run "wp-node init" for a theme of your own, or pass --theme.';
  if (!existsSync(folder)) throw new SetupError(`There is no theme at ${folder}. ${fix}`);
  const isStarter = (path: string) => existsSync(path) && realpathSync(path) === realpathSync(STARTER_THEME);
  if (isStarter(folder) && !isStarter('theme')) throw new SetupError(`${folder} is wp-node's starter theme. ${fix}`);
  return folder;
}

function studly(part: string): string {
  return part.replace(/(?:^|-)(\p{L})/gu, (_, letter: string) => letter.toUpperCase());
}

/** A file name, such as 404, is not always a valid class name. */
function className(parts: string[]): string {
  const name = studly(parts.at(-1) ?? '').replaceAll('-', '');
  return /^\p{N}|^Composer$/u.test(name) ? `View${name}` : name;
}

function viewPatterns(views: string[]): string[] {
  const patterns = views.flatMap((view) => view.split(',')).filter(Boolean);
  const invalid = patterns.find((pattern) => !VIEW_PATTERN.test(pattern));
  if (invalid === undefined) return patterns;
  throw new SetupError(`${JSON.stringify(invalid)} cannot name a view. Use a name such as single or 'partials.*'.`);
}
