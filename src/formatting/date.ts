import type { Locale, Site } from '../records/index.ts';
import { memoizeByObject, memoizeByString } from '../support/index.ts';
import {
  abbreviationOf,
  cachedDateFormatter,
  fromLocalTime,
  isDaylightSavingTime,
  toTimestamp,
  type ZonedTime,
} from './time-zone.ts';

type Names = Omit<Locale, 'strings' | 'thousands' | 'rtl'>;
type Letter = (time: ZonedTime, names: Names) => string | number;

const DAY = 86_400_000;
const pad = (value: number, length = 2) => String(value).padStart(length, '0');

const namesByLanguage = new Map<string, Names>();

/** The names of months and weekdays from `Intl`, for when WordPress's own names are not available. */
function namesIn(language: string): Names {
  const formatNames = (count: number, step: number, options: Intl.DateTimeFormatOptions) =>
    Array.from({ length: count }, (_, at) =>
      cachedDateFormatter(language, { ...options, timeZone: 'UTC', calendar: 'gregory' }).format((3 + at * step) * DAY),
    );
  const names = namesByLanguage.get(language) ?? {
    months: formatNames(12, 31, { month: 'long' }),
    shortMonths: formatNames(12, 31, { month: 'short' }),
    genitives: [],
    // The fourth day of 1970 was a Sunday.
    weekdays: formatNames(7, 1, { weekday: 'long' }),
    shortWeekdays: formatNames(7, 1, { weekday: 'short' }),
    meridiem: {},
  };
  namesByLanguage.set(language, names);
  return names;
}

function meridiem(morning: string, afternoon: string): Letter {
  return ({ clock }, names) => {
    const half = clock.getUTCHours() < 12 ? morning : afternoon;
    return names.meridiem[half] ?? half;
  };
}

function offset({ offset: seconds }: ZonedTime, separator: string): string {
  const minutes = Math.floor(Math.abs(seconds) / 60);
  return `${seconds < 0 ? '-' : '+'}${pad(Math.floor(minutes / 60))}${separator}${pad(minutes % 60)}`;
}

const dayOfYear = (clock: Date) => Math.floor((clock.getTime() - Date.UTC(clock.getUTCFullYear(), 0)) / DAY);
/** An ISO week belongs to the year that has its Thursday. */
const thursdayOf = (clock: Date) => new Date(clock.getTime() + (4 - (clock.getUTCDay() || 7)) * DAY);
const daysIn = (clock: Date, month: number) => new Date(Date.UTC(clock.getUTCFullYear(), month + 1, 0)).getUTCDate();

const LETTERS: Record<string, Letter> = {
  d: ({ clock }) => pad(clock.getUTCDate()),
  D: ({ clock }, names) => names.shortWeekdays[clock.getUTCDay()] ?? '',
  j: ({ clock }) => clock.getUTCDate(),
  l: ({ clock }, names) => names.weekdays[clock.getUTCDay()] ?? '',
  N: ({ clock }) => clock.getUTCDay() || 7,
  S: ({ clock }) => ({ 1: 'st', 2: 'nd', 3: 'rd', 21: 'st', 22: 'nd', 23: 'rd', 31: 'st' })[clock.getUTCDate()] ?? 'th',
  w: ({ clock }) => clock.getUTCDay(),
  z: ({ clock }) => dayOfYear(clock),
  W: ({ clock }) => pad(Math.floor(dayOfYear(thursdayOf(clock)) / 7) + 1),
  F: ({ clock }, names) => names.months[clock.getUTCMonth()] ?? '',
  m: ({ clock }) => pad(clock.getUTCMonth() + 1),
  M: ({ clock }, names) => names.shortMonths[clock.getUTCMonth()] ?? '',
  n: ({ clock }) => clock.getUTCMonth() + 1,
  t: ({ clock }) => daysIn(clock, clock.getUTCMonth()),
  L: ({ clock }) => Number(daysIn(clock, 1) === 29),
  o: ({ clock }) => thursdayOf(clock).getUTCFullYear(),
  Y: ({ clock }) => clock.getUTCFullYear(),
  y: ({ clock }) => pad(clock.getUTCFullYear() % 100),
  a: meridiem('am', 'pm'),
  A: meridiem('AM', 'PM'),
  B: (time) => pad(Math.floor(((((toTimestamp(time) + 3_600_000) % DAY) + DAY) % DAY) / 86_400), 3),
  g: ({ clock }) => clock.getUTCHours() % 12 || 12,
  G: ({ clock }) => clock.getUTCHours(),
  h: ({ clock }) => pad(clock.getUTCHours() % 12 || 12),
  H: ({ clock }) => pad(clock.getUTCHours()),
  i: ({ clock }) => pad(clock.getUTCMinutes()),
  s: ({ clock }) => pad(clock.getUTCSeconds()),
  u: () => '000000',
  v: () => '000',
  e: (time) => (typeof time.zone === 'string' ? time.zone : offset(time, ':')),
  I: (time) => Number(isDaylightSavingTime(time)),
  O: (time) => offset(time, ''),
  P: (time) => offset(time, ':'),
  p: (time) => (time.offset === 0 ? 'Z' : offset(time, ':')),
  T: (time) =>
    abbreviationOf(time) ??
    (typeof time.zone === 'string' ? offset(time, '').replace(/00$/, '') : `GMT${offset(time, '')}`),
  Z: (time) => time.offset,
  c: (time, names) => replaceLetters('Y-m-d\\TH:i:sP', time, names),
  r: (time, names) => replaceLetters('D, d M Y H:i:s O', time, names),
  U: (time) => Math.floor(toTimestamp(time) / 1000),
};

/** Replaces PHP's date letters. A backslash escapes the next character. */
function replaceLetters(format: string, time: ZonedTime, names: Names): string {
  return format.replace(
    /\\(.)|[a-z]/gis,
    (letter, escaped) => escaped ?? String(LETTERS[letter]?.(time, names) ?? letter),
  );
}

/** Formats with PHP's date letters, in a site's language, or else in English. */
export function formatTime(format: string, time: ZonedTime, site?: Site): string {
  // WordPress stores 0000-00-00 for a date that is not set.
  if (Number.isNaN(time.clock.getTime())) return '';
  const language = site ? languageOf(site) : 'en';
  const names = site?.locale ?? namesIn(language);
  // In languages with a genitive case, the month follows the day's number and takes that case.
  const ordered = names.genitives.length > 0 ? format.replace(/F ([dj])S?/g, '$1 F') : format;
  const usesGenitive = names.genitives.length > 0 && /[dj]\.? F/.test(ordered);
  const date = replaceLetters(ordered, time, usesGenitive ? { ...names, months: names.genitives } : names);
  return language === 'ca' ? date.replace(/ de (?=[ao])/gi, " d'") : date;
}

/** Formats one of WordPress's local dates, in the site's time zone and language. */
export function formatSiteDate(site: Site, format: string, sqlDate: string): string {
  return formatterOf(site)(sqlDate)(format ?? '');
}

/** Memoized: a list prints the same few dates for every visitor, and `Intl` is slow with named time zones. */
const formatterOf = memoizeByObject((site: Site) =>
  memoizeByString((sqlDate) => {
    const time = fromLocalTime(sqlDate, site.timezone);
    // For these two formats, WordPress returns the local time as a timestamp.
    return memoizeByString((format) =>
      format === 'U' || format === 'G' ? String(time.clock.getTime() / 1000) : formatTime(format, time, site),
    );
  }),
);

/** `de-DE` for WordPress's `de_DE_formal`. */
export const languageOf = memoizeByObject(
  ({ options }: Site): string =>
    /^[a-z]{2,3}(_[A-Z]{2})?/.exec(String(options.language ?? ''))?.[0].replace('_', '-') ?? 'en-US',
);

export function dateFormatOf({ options }: Site): string {
  return options.date_format || 'F j, Y';
}

export function timeFormatOf({ options }: Site): string {
  return options.time_format || 'g:i a';
}
