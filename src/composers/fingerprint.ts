import { hash, randomUUID } from 'node:crypto';
import { type PageContext, serialize } from '../facade/index.ts';
import { memoizeByObject } from '../support/index.ts';
import { AttributeBag, isMacro, LazyValue } from '../view/index.ts';

const abridge = memoizeByObject((record: object) => digest(JSON.stringify(record)));
const identityOf = memoizeByObject((_: object) => randomUUID());

export function digest(text: string): string {
  return hash('sha1', text, 'base64url');
}

/** A hash that is equal for two values only if a view would render both in the same way. */
export async function fingerprint(variable: unknown, name: string, page: PageContext): Promise<string> {
  const value = await (variable instanceof LazyValue && !variable.takesArguments ? variable.value() : variable);
  const standIn = (part: unknown) => {
    // A macro's reads are tracked as it runs. `caller` is the body of a `call` tag, which differs for each call.
    if (isMacro(part) && name !== 'caller') return 'macro';
    if (part instanceof AttributeBag) return [part.toJSON()];
    return isOpaque(part) && identityOf(part);
  };
  return digest(serialize(value, page, { standIn, abridge }));
}

/** Functions and instances of a theme's classes cannot be inspected, so they are compared by identity. */
function isOpaque(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return typeof value === 'function';
  return ![Object, Array, Date, Map, Set, URL, undefined].includes(Object.getPrototypeOf(value)?.constructor);
}
