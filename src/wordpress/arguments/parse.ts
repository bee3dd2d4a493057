import { UnsupportedError } from '../../rest/index.ts';

/** One value, an array, or a comma-separated string: WordPress accepts all three. */
export type ListArgument<T = string | number> = T | string | readonly (T | string)[];

export function toList(value: ListArgument | null | undefined): string[] {
  if (value === undefined || value === '') return [];
  const items = Array.isArray(value) ? value : String(value ?? '').split(',');
  return items.map((item) => String(item).trim()).filter((item) => item !== '');
}

export function toIds(value: ListArgument | null | undefined): number[] {
  return toList(value)
    .map((item) => Number.parseInt(item, 10) || 0)
    .filter((id) => id !== 0);
}

/** Whether a tag's argument is on. In a query string, such as `hide_empty=0`, "0" is off. */
export function isTruthy(value: unknown): boolean {
  return Boolean(value) && value !== '0' && !(Array.isArray(value) && value.length === 0);
}

/** Arguments as an object, from an object or a query string. Undefined values are dropped. */
export function toArguments<T extends object>(input: T | string): T {
  if (typeof input === 'string') return Object.fromEntries(new URLSearchParams(input)) as T;
  const hasNoUndefined = !Object.values(input ?? {}).includes(undefined);
  return hasNoUndefined
    ? (input ?? {})
    : (Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined)) as T);
}

/** As `toArguments`, but throws for an argument that the template tag does not support. */
export function parseArguments<T extends object>(tag: string, input: T | string, known: readonly string[]): T {
  const args = toArguments(input);
  const unknown = Object.keys(args).find((name) => !known.includes(name));
  if (unknown === undefined) return args;
  throw unsupportedArgumentError(tag, `the argument "${unknown}"`, `It takes ${known.join(', ')}.`);
}

export function unsupportedArgumentError(tag: string, what: string, fix: string): UnsupportedError {
  return new UnsupportedError(`${tag}() cannot honour ${what} over the REST API. ${fix}`);
}

/** Looks `value` up in an argument's choices, and throws if it is not one of them. */
export function chooseOption<T>(tag: string, name: string, value: string, choices: Readonly<Record<string, T>>): T {
  if (Object.hasOwn(choices, value)) return choices[value] as T;
  throw unsupportedArgumentError(tag, `${name} "${value}"`, `Use one of ${Object.keys(choices).join(', ')}.`);
}

export function toDirection(order: string | undefined, fallback: 'asc' | 'desc'): 'asc' | 'desc' {
  if (!order) return fallback;
  return String(order).toLowerCase() === 'asc' ? 'asc' : 'desc';
}
