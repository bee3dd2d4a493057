import { hash, randomUUID } from 'node:crypto';
import { type PageContext, serialize } from '../facade/index.ts';
import { memoizeByObject } from '../support/index.ts';
import { AttributeBag, isMacro, LazyValue } from '../view/index.ts';

const abridge = memoizeByObject((record: object) => digest(JSON.stringify(record)));
const identityOf = memoizeByObject((_: object) => randomUUID());

export function digest(text: string): string {
  return hash('sha1', text, 'base64url');
}

/** Text that is the same for two values only if a view would make the same of both. */
export async function fingerprint(variable: unknown, name: string, page: PageContext): Promise<string> {
  const value = await (variable instanceof LazyValue && !variable.takesArguments ? variable.value() : variable);
  const standIn = (part: unknown) => {
    // What a macro reads is watched as it runs. The body of a `call` tag is different at each call.
    if (isMacro(part) && name !== 'caller') return 'macro';
    if (part instanceof AttributeBag) return [part.toJSON()];
    return isOpaque(part) && identityOf(part);
  };
  return digest(serialize(value, page, { standIn, abridge }));
}

/** Functions and instances of a theme's classes cannot be looked into, so each equals only itself. */
function isOpaque(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return typeof value === 'function';
  return ![Object, Array, Date, Map, Set, URL, undefined].includes(Object.getPrototypeOf(value)?.constructor);
}
