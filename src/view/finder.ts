import { resolve } from 'node:path';
import { Folder } from './folder.ts';
import { normalize, pathsFor, resolveName } from './names.ts';
import { Template } from './template.ts';

/** Turns names into templates. Each file has one template, however it is named. */
export class Finder {
  readonly #paths: readonly string[];
  readonly #folders: readonly Folder[];
  readonly #byName = new Map<string, Template>();
  readonly #byFile = new Map<string, Template>();

  constructor(paths: readonly string[]) {
    this.#paths = paths.map((path) => resolve(path));
    this.#folders = this.#paths.map((path) => new Folder(path));
  }

  /** The first of the names that exists. Relative names start from the view `from`. */
  first(names: readonly string[], from?: Template): Template | undefined {
    for (const written of names) {
      const name = from ? resolveName(written, from.path) : written;
      const template = this.#byName.get(name) ?? this.#search(normalize(name));
      if (template) return template;
    }
    return undefined;
  }

  /** Says, for an error message, that none of the names exists. */
  explainMissing(names: readonly string[]): string {
    const quoted = names.map((name) => JSON.stringify(name)).join(' or ');
    return `there is no view ${quoted || 'named by the empty list'} in ${this.#paths.join(' or ')}`;
  }

  #search(name: string): Template | undefined {
    const paths = pathsFor(name);
    for (const folder of this.#folders) {
      for (const path of paths) {
        const file = folder.file(path);
        if (file === undefined) continue;
        const template = this.#byFile.get(file) ?? new Template(path, file);
        this.#byFile.set(file, template);
        this.#byName.set(name, template);
        return template;
      }
    }
    return undefined;
  }
}
