import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { LRUCache } from 'lru-cache';
import type { CompilerOptions } from './compiler-options.ts';
import type { PureView } from './environment.ts';
import { addNamespace, EXTENSION, normalize, pathsFor, resolveName, splitName } from './names.ts';
import { Template } from './template.ts';
import { ViewFolder } from './view-folder.ts';

export type Paths = string | readonly string[];

/** Resolves view names to templates. Each view has one template, however its name is written. */
export class FileViewFinder {
  /** False for a view that is not pure. That depends on which files its includes find. */
  readonly pureViews = new Map<Template, PureView | false>();
  readonly #compilerOptions: CompilerOptions;
  /** By namespace. Folders without a namespace are under `undefined`. */
  readonly #folders = new Map<string | undefined, readonly ViewFolder[]>();
  readonly #byName = new Map<string, Template>();
  /** Bounded, because the template hierarchy builds view names from slugs. */
  readonly #missing = new LRUCache<string, true>({ max: 1000 });
  readonly #byFile = new Map<string, Template>();

  constructor(paths: Paths, compilerOptions: CompilerOptions) {
    this.#compilerOptions = compilerOptions;
    this.replace(paths);
  }

  get folders(): string[] {
    return [...this.#folders.values()].flat().map(({ path }) => path);
  }

  append(paths: Paths, namespace?: string): void {
    this.#setFolders(namespace, [...this.#foldersIn(namespace), ...foldersAt(paths)]);
  }

  prepend(paths: Paths, namespace?: string): void {
    this.#setFolders(namespace, [...foldersAt(paths), ...this.#foldersIn(namespace)]);
  }

  replace(paths: Paths, namespace?: string): void {
    this.#setFolders(namespace, foldersAt(paths));
  }

  /** Clears the cached lookups and compiled templates. Call it when a name or a file may have changed meaning. */
  clearCache(): void {
    this.#byName.clear();
    this.#missing.clear();
    this.#byFile.clear();
    this.pureViews.clear();
  }

  /** The first of the names that exists. Relative names start from the view `from`. */
  first(names: readonly string[], from?: Template): Template | undefined {
    for (const written of names) {
      const name = from ? resolveName(written, from.path) : written;
      if (this.#missing.has(name)) continue;
      const template = this.#byName.get(name) ?? this.#search(normalize(name));
      if (template) return template;
      this.#missing.set(name, true);
    }
    return undefined;
  }

  all(): Template[] {
    const templates = [...this.#folders].flatMap(([namespace, folders]) =>
      folders
        .flatMap((folder) => folder.files())
        .filter(({ path }) => path.endsWith(EXTENSION))
        .map(({ path, file }) => this.#template(addNamespace(namespace, path), file)),
    );
    return [...new Set(templates)];
  }

  /** The template for a file that need not be in any of the folders. */
  forFile(path: string): Template | undefined {
    const file = resolve(path);
    if (!this.#byFile.has(file) && existsSync(file)) {
      this.#byFile.set(file, new Template(basename(file), file, this.#compilerOptions, file));
    }
    return this.#byFile.get(file);
  }

  /** The error message for when none of the names exists. */
  explainMissing(names: readonly string[], from?: Template): string {
    const quoted = names.map((name) => JSON.stringify(name)).join(' or ');
    const namespaces = names.map((name) => splitName(from ? resolveName(name, from.path) : name).namespace);
    const searched = [...new Set(namespaces)].flatMap((namespace) => this.#foldersIn(namespace));
    const unknown = namespaces.find((namespace) => !this.#folders.has(namespace));
    return [
      `there is no view ${quoted || 'named by the empty list'}`,
      searched.length > 0 ? ` in ${searched.map(({ path }) => path).join(' or ')}` : '',
      unknown === undefined ? '' : `: no namespace "${unknown}" has been added`,
    ].join('');
  }

  #foldersIn(namespace: string | undefined): readonly ViewFolder[] {
    return this.#folders.get(namespace) ?? [];
  }

  #setFolders(namespace: string | undefined, folders: readonly ViewFolder[]): void {
    if (namespace !== undefined && !/^\w[\w.-]*$/.test(namespace)) {
      throw new TypeError(`"${namespace}" cannot name a namespace. Use letters, digits, dots and dashes.`);
    }
    this.#folders.set(namespace, folders);
    this.clearCache();
  }

  #search(name: string): Template | undefined {
    const { namespace, local } = splitName(name);
    const paths = pathsFor(local, this.#compilerOptions.engines.keys());
    for (const folder of this.#foldersIn(namespace)) {
      for (const path of paths) {
        const file = folder.file(path);
        if (file === undefined) continue;
        const template = this.#template(addNamespace(namespace, path), file);
        this.#byName.set(name, template);
        return template;
      }
    }
    return undefined;
  }

  /** A file that is in two namespaces is two views, each with its own name. */
  #template(path: string, file: string): Template {
    const key = `${path}\0${file}`;
    const template = this.#byFile.get(key) ?? new Template(path, file, this.#compilerOptions);
    this.#byFile.set(key, template);
    return template;
  }
}

function foldersAt(paths: Paths): ViewFolder[] {
  return [paths].flat().map((path) => new ViewFolder(resolve(path)));
}
