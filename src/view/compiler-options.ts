import type { Awaitable } from '../support/index.ts';
import type { Data } from './environment.ts';
import { checkCustomName, EXTENSION } from './names.ts';
import type { CustomTag } from './tags/custom.ts';
import { isReservedTagName } from './tags/reserved-words.ts';

/** Renders a view in another language to HTML. */
export type Engine = (file: string, data: Data) => Awaitable<string>;

/** The settings of one `Views` that affect compilation: strict mode, PHP's rules, custom view tags and engines. */
export class CompilerOptions {
  readonly strict: boolean;
  readonly isPhp: boolean;
  readonly tags = new Map<string, CustomTag>();
  /** By extension, with its dot. */
  readonly engines = new Map<string, Engine>();

  constructor(strict: boolean, isPhp = false) {
    this.isPhp = isPhp;
    this.strict = strict;
  }

  addTag(tag: CustomTag): void {
    checkCustomName('tag', tag.name, isReservedTagName(tag.name));
    const clash = [...this.tags.keys()].find((other) => tag.name === `end${other}` || other === `end${tag.name}`);
    if (clash) throw new TypeError(`The tags "${clash}" and "${tag.name}" cannot both exist: one would end the other.`);
    this.tags.set(tag.name, tag);
  }

  addEngine(written: string, engine: Engine): void {
    const extension = written.startsWith('.') ? written : `.${written}`;
    if (!/^(\.[\w-]+)+$/.test(extension)) throw new TypeError(`"${written}" is not a file extension, such as "md".`);
    if (extension.endsWith(EXTENSION)) throw new TypeError(`The engine for ${EXTENSION} files is built in.`);
    this.engines.set(extension, engine);
  }

  /** The longest extension of a file that has an engine. */
  extensionOf(file: string): string | undefined {
    const matches = [...this.engines.keys()].filter((extension) => file.endsWith(extension));
    return matches.sort((one, other) => other.length - one.length)[0];
  }
}
