import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from '../app/list-files.ts';
import { SetupError } from '../app/settings.ts';
import { readText } from '../support/index.ts';
import { NAVI_SOURCE } from './navi.ts';
import { nameOf, type PhpNode, parsePhp, stringOf, unconvertibleReason, walk } from './php-ast.ts';

/** A file of the theme's app/ folder. `error` says why it has no tree. */
export interface PhpFile {
  path: string;
  source: string;
  tree?: PhpNode;
  error?: string;
}

/** A function, class or trait, with the file that it is in. */
export interface Declaration {
  node: PhpNode;
  file: PhpFile;
  /** For a method. */
  owner?: PhpNode;
}

const VIEWS = 'resources/views';
const STATIC_FILE = /^resources\/(?:assets\/)?((?:images|img|fonts|svg|icons)\/.+)$/;
const NOT_THE_THEME = /^(?:vendor|storage|public|dist)\//;

export const toCamelCase = (name: string) => name.replace(/[-_]+(\w)/g, (_, letter) => letter.toUpperCase());

/** `App::title()` becomes the function `appTitle()`. */
export function staticFunctionName(owner: string, method: string): string {
  return toCamelCase(`${owner.charAt(0).toLowerCase()}${owner.slice(1)}_${method}`);
}

/** A Sage 9, 10 or 11 theme, read and never run. */
export class SageTheme {
  readonly folder: string;
  readonly files: string[];
  /** The paths of the Blade files, by view name. */
  readonly views = new Map<string, string>();
  /** Images and fonts: their paths in the theme, by their paths in public/. */
  readonly publicFiles = new Map<string, string>();
  readonly phpFiles: PhpFile[];
  readonly classes = new Map<string, Declaration>();
  /** Functions and methods, by the names that they get. */
  readonly functions = new Map<string, Declaration>();
  /** Functions that a view declares, or that the theme imports from another package. */
  readonly foreignFunctions = new Set<string>();
  /** The directives that the theme registers. The value is true for a condition. */
  readonly directives = new Map<string, boolean>();
  /** Filled while the views are converted. */
  readonly functionsInViews = new Set<string>();
  readonly hasOwnPostsVariable: boolean;

  constructor(folder: string) {
    if (!existsSync(join(folder, VIEWS))) {
      throw new SetupError(`${folder} is not a Sage theme: it has no ${VIEWS}. Name the folder that has that one.`);
    }
    this.folder = folder;
    this.files = listFiles(folder).filter((path) => !NOT_THE_THEME.test(path));
    for (const path of this.files) {
      const view = /^resources\/views\/(.+)\.blade\.php$/.exec(path)?.[1];
      const [, publicPath] = STATIC_FILE.exec(path) ?? [];
      if (view) this.views.set(view.replaceAll('/', '.'), path);
      if (publicPath) this.publicFiles.set(publicPath, path);
    }
    this.phpFiles = this.files.filter((path) => /^app\/.*\.php$/.test(path)).map((path) => this.#parse(path));
    for (const file of [{ path: '', source: NAVI_SOURCE, tree: parsePhp(NAVI_SOURCE) }, ...this.phpFiles])
      this.#index(file);
    const blade = [...this.views.values()].map((path) => this.readOrEmpty(path)).join('\n');
    for (const [, name = ''] of blade.matchAll(/(?:@php|<\?php)\s+function (\w+)/g)) this.foreignFunctions.add(name);
    this.hasOwnPostsVariable =
      /\$posts\b/.test(blade) || this.phpFiles.some(({ source }) => /['"]posts['"]\s*=>|function posts\(/.test(source));
  }

  /** The views that a name may mean, in order. Sage 9 also tries the name without each of its hyphenated endings. */
  viewsFor(name: string): string[] {
    const parts = name.replaceAll('/', '.').split('-');
    const isSage9 = this.files.includes('resources/functions.php');
    const names = isSage9 ? parts.map((_, at) => parts.slice(0, parts.length - at).join('-')) : [parts.join('-')];
    return names.filter((one) => this.views.has(one));
  }

  read(path: string): string {
    return readText(join(this.folder, path)).replace(/\r\n?/g, '\n');
  }

  /** A file in another encoding is reported where it is converted. */
  readOrEmpty(path: string): string {
    try {
      return this.read(path);
    } catch {
      return '';
    }
  }

  #parse(path: string): PhpFile {
    try {
      const source = this.read(path);
      return { path, source, tree: parsePhp(source) };
    } catch (error) {
      return { path, source: '', error: unconvertibleReason(error) };
    }
  }

  #index(file: PhpFile): void {
    for (const node of walk(file.tree)) {
      if (node.kind === 'function') this.functions.set(nameOf(node), { node, file });
      if (node.kind === 'usegroup' && node.type === 'function') {
        for (const item of node.items)
          if (!/^\\?(?:App|Roots)\\/.test(nameOf(item)))
            this.foreignFunctions.add(nameOf(item).split('\\').at(-1) ?? '');
      }
      const directive = node.kind === 'call' && /^(?:directive|if)$/.exec(nameOf(node.what.offset))?.[0];
      const name = directive && stringOf(node.arguments[0]);
      if (name) this.directives.set(name.toLowerCase(), directive === 'if');
      if (node.kind !== 'class' && node.kind !== 'trait') continue;
      this.classes.set(`${file.path} ${nameOf(node)}`, { node, file });
      // PHP 7 let a view call any method statically.
      for (const member of membersOf(node).filter(({ kind }) => kind === 'method')) {
        this.functions.set(staticFunctionName(nameOf(node), nameOf(member)), { node: member, file, owner: node });
      }
    }
  }
}

export function membersOf(node: PhpNode): PhpNode[] {
  return node.body as unknown as PhpNode[];
}
