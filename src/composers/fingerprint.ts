import { hash, randomUUID } from 'node:crypto';
import { encode, type Page } from '../facade/index.ts';
import { Attributes, isMacro, Lazy } from '../view/index.ts';

// Both are keyed by objects that never change, and hold nothing of their own.
const recordDigests = new WeakMap<object, string>();
const identities = new WeakMap<object, string>();

export function digest(text: string): string {
  return hash('sha1', text, 'base64url');
}

/** Text that is the same for two values only if a view would make the same of both. */
export async function fingerprint(variable: unknown, name: string, page: Page): Promise<string> {
  const value = await (variable instanceof Lazy && !variable.takesArguments ? variable.value() : variable);
  const standIn = (part: unknown) => {
    // What a macro reads is watched as it runs. The body of a `call` tag is different at each call.
    if (isMacro(part) && name !== 'caller') return 'macro';
    if (part instanceof Attributes) return [part.toJSON()];
    return isOpaque(part) && remembered(identities, part, randomUUID);
  };
  const abridge = (record: object) => remembered(recordDigests, record, () => digest(JSON.stringify(record)));
  return digest(encode(value, page, { standIn, abridge }));
}

/** Functions and instances of a theme's classes cannot be looked into, so each equals only itself. */
function isOpaque(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return typeof value === 'function';
  return ![Object, Array, Date, Map, Set, URL, undefined].includes(Object.getPrototypeOf(value)?.constructor);
}

function remembered(known: WeakMap<object, string>, key: object, make: () => string): string {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}
