import { randomBytes } from 'node:crypto';
import { formatTime } from '../formatting/index.ts';
import { compare } from '../view/index.ts';
import { isCollection, valuesOf } from './collections.ts';

const SECONDS_IN = { second: 1, minute: 60, hour: 3600, day: 86_400, week: 604_800 };

const sorted = (values: unknown[]) => (isCollection(values[0]) ? valuesOf(values[0]) : values).sort(compare);

export const abs = (value: unknown): number => Math.abs(Number(value));
export const ceil = (value: unknown): number => Math.ceil(Number(value));
export const floor = (value: unknown): number => Math.floor(Number(value));
export const min = (...values: unknown[]): unknown => sorted(values)[0];
export const max = (...values: unknown[]): unknown => sorted(values).at(-1);

/** Halves round away from zero. The number is shifted as text, so that 1.005 becomes 1.01. */
export function round(value: unknown, digits: unknown = 0): number {
  const [mantissa, exponent] = Math.abs(Number(value)).toExponential().split('e');
  const whole = Math.round(Number(`${mantissa}e${Number(exponent) + Number(digits)}`));
  return Math.sign(Number(value)) * Number(`${whole}e${-Number(digits)}`) || 0;
}

export function number_format(
  value: unknown,
  digits: unknown = 0,
  point: unknown = '.',
  thousands: unknown = ',',
): string {
  const [whole = '', fraction] = round(value, digits).toFixed(Number(digits)).split('.');
  return whole.replace(/\B(?=(?:\d{3})+$)/g, () => String(thousands)) + (fraction ? point + fraction : '');
}

/** A cached page keeps the number that it was rendered with. */
export function rand(from: unknown = 0, to: unknown = 2 ** 31 - 1): number {
  return Number(from) + Math.floor(Math.random() * (Number(to) - Number(from) + 1));
}
export const mt_rand = rand;
export const random_int = rand;

export const uniqid = (prefix: unknown = ''): string => `${prefix}${randomBytes(7).toString('hex').slice(1)}`;

export const time = (): number => Math.floor(Date.now() / 1000);

/** In UTC, which WordPress sets as PHP's time zone. */
export function date(format: unknown, timestamp: unknown = time()): string {
  return formatTime(String(format), { clock: new Date(Number(timestamp) * 1000), offset: 0, zone: 'UTC' });
}

/** Reads dates, `now`, `today`, and offsets such as `-2 weeks`. Any other relative time is an error. */
export function strtotime(given: unknown, now: unknown = time()): number | false {
  const text = String(given ?? '').trim();
  const [, amount, unit] = /^([+-]?\d+) ?(second|minute|hour|day|week)s?$/.exec(text) ?? [];
  if (unit) return Number(now) + Number(amount) * SECONDS_IN[unit as keyof typeof SECONDS_IN];
  if (text === 'now' || text === 'today') return Number(now) - (text === 'today' ? Number(now) % SECONDS_IN.day : 0);
  if (/\b(?:next|last|this|ago|tomorrow|yesterday|(?:second|minute|hour|day|week|month|year)s?)\b/i.test(text)) {
    throw new TypeError(`strtotime() cannot read "${text}". Work the time out in a composer.`);
  }
  const dashed = text
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    // With dots or dashes, the day comes first.
    .replace(/^(\d\d?)[.-](\d\d?)[.-](\d{4})/, '$3-$2-$1');
  const hasZone = /(?:Z|UTC|GMT|:\d\d ?[+-]\d\d:?\d\d)$/.test(dashed);
  const milliseconds = /\d{4}/.test(text)
    ? Date.parse(hasZone ? dashed : `${dashed.replace(/(?<=\d)T/, ' ')} UTC`)
    : Number.NaN;
  return Number.isNaN(milliseconds) ? false : Math.floor(milliseconds / 1000);
}
