import { UnsupportedError } from '../../rest/index.ts';

/** One value, several, or several in a string with commas: WordPress takes all three. */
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

/** PHP's idea of truth, in which "0" is false. */
export function isTruthy(value: unknown): boolean {
  return Boolean(value) && value !== '0' && !(Array.isArray(value) && value.length === 0);
}

/** Arguments as an object, given either that or a query string. One that is undefined counts as not given. */
export function toArguments<T extends object>(given: T | string): T {
  if (typeof given === 'string') return Object.fromEntries(new URLSearchParams(given)) as T;
  const isWhole = !Object.values(given ?? {}).includes(undefined);
  return isWhole
    ? (given ?? {})
    : (Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) as T);
}

/** As `toArguments`, with nothing among them that `tag` would ignore. */
export function parseArguments<T extends object>(tag: string, given: T | string, known: readonly string[]): T {
  const args = toArguments(given);
  const unknown = Object.keys(args).find((name) => !known.includes(name));
  if (unknown === undefined) return args;
  throw unsupportedArgumentError(tag, `the argument "${unknown}"`, `It takes ${known.join(', ')}.`);
}

export function unsupportedArgumentError(tag: string, what: string, cure: string): UnsupportedError {
  return new UnsupportedError(`${tag}() cannot honour ${what} over the REST API. ${cure}`);
}

/** The meaning of `value` among the choices that an argument has. */
export function chooseOption<T>(tag: string, name: string, value: string, choices: Readonly<Record<string, T>>): T {
  if (Object.hasOwn(choices, value)) return choices[value] as T;
  throw unsupportedArgumentError(tag, `${name} "${value}"`, `Use one of ${Object.keys(choices).join(', ')}.`);
}

export function toDirection(order: string | undefined, fallback: 'asc' | 'desc'): 'asc' | 'desc' {
  if (!order) return fallback;
  return String(order).toLowerCase() === 'asc' ? 'asc' : 'desc';
}
