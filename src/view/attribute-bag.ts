import { classes } from './classes.ts';
import type { Data } from './environment.ts';
import { escapeHtml } from './escape.ts';
import { isMarkup } from './markup.ts';

/** Allows names such as `@click.prevent` and `:class`, but no character that could end an attribute name or a tag. */
const SAFE_NAME = /^[\p{L}\p{N}_:@.$-]+$/u;

type Names = (string | readonly string[])[];

/** The arguments of a component that are not its props. Views print it as HTML attributes. */
export class AttributeBag {
  readonly #values: ReadonlyMap<string, unknown>;

  constructor(entries: Iterable<readonly [string, unknown]>) {
    this.#values = new Map([...entries].filter(([, value]) => value !== undefined));
    for (const name of this.#values.keys()) {
      if (!SAFE_NAME.test(name)) throw new TypeError(`${JSON.stringify(name)} is not a safe name for an attribute`);
    }
  }

  /** Adds default attributes. Default classes are put before the bag's own classes. */
  merge(defaults: Data | AttributeBag = {}): AttributeBag {
    return new AttributeBag(mergeAttributeValues([defaults, this]));
  }

  only(...names: Names): AttributeBag {
    return this.#filter(names, true);
  }

  except(...names: Names): AttributeBag {
    return this.#filter(names, false);
  }

  get(name: string, fallback?: unknown): unknown {
    return this.has(name) ? this.#values.get(String(name)) : fallback;
  }

  has(name: string): boolean {
    return this.#values.has(String(name));
  }

  [Symbol.iterator](): Iterator<[string, unknown]> {
    return this.#values.entries();
  }

  toJSON(): Data {
    return Object.fromEntries(this.#values);
  }

  toString(): string {
    return [...this.#values].flatMap(([name, value]) => format(name, value)).join(' ');
  }

  #filter(names: Names, keep: boolean): AttributeBag {
    const listed = names.flat().map(String);
    return new AttributeBag([...this.#values].filter(([name]) => listed.includes(name) === keep));
  }
}

/** Later values replace earlier ones, except that classes are merged. */
export function mergeAttributeValues(sources: readonly (Data | AttributeBag)[]): Map<string, unknown> {
  const values = new Map<string, unknown>();
  for (const source of sources) {
    for (const [name, value] of source instanceof AttributeBag ? source : Object.entries(source)) {
      if (value === undefined) continue;
      values.set(name, name === 'class' && values.has(name) ? classes(values.get(name), value) : value);
    }
  }
  return values;
}

function format(name: string, raw: unknown): string[] {
  const value = name === 'class' ? classes(raw) || false : raw;
  if (value === false || value === null) return [];
  if (value === true) return [name];
  // Markup is already escaped, but it may still contain quotes.
  const text = isMarkup(value) ? value.val.replace(/["'<>]/g, escapeHtml) : escapeHtml(String(value));
  return [`${name}="${text}"`];
}
