/** An IANA name, or an offset in hours. */
type TimeZone = string | number;

/** A point in time, with its local time in a time zone. */
export interface ZonedTime {
  /** A `Date` whose UTC fields hold the local time. */
  clock: Date;
  /** Seconds east of UTC. */
  offset: number;
  zone: TimeZone;
}

const DAY = 86_400_000;
const formatters = new Map<string, Intl.DateTimeFormat>();

/** Cached, because creating a formatter takes a hundred times as long as using one. */
export function cachedDateFormatter(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = locale + JSON.stringify(options);
  const formatter = formatters.get(key) ?? new Intl.DateTimeFormat(locale, options);
  formatters.set(key, formatter);
  return formatter;
}

function zoneName(zone: string, timestamp: number, timeZoneName: 'longOffset' | 'short', locale = 'en-US'): string {
  return cachedDateFormatter(locale, { timeZone: zone, timeZoneName }).format(timestamp).split(' ').at(-1) ?? '';
}

export function offsetAt(zone: TimeZone, timestamp: number): number {
  if (typeof zone === 'number') return Math.round(zone * 3600);
  if (Number.isNaN(timestamp)) return 0;
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /([+-])(\d+):(\d+)(?::(\d+))?/.exec(zoneName(zone, timestamp, 'longOffset')) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

export function fromTimestamp(timestamp: number, zone: TimeZone): ZonedTime {
  const offset = offsetAt(zone, timestamp);
  return { clock: new Date(timestamp + offset * 1000), offset, zone };
}

/**
 * Follows PHP at daylight saving changes: a time in a skipped hour moves forward, and a time in a repeated hour
 * is the first occurrence west of Greenwich and the second elsewhere.
 */
export function fromLocalTime(sqlDate: string, zone: TimeZone): ZonedTime {
  const clock = Date.parse(`${sqlDate.replace(' ', 'T')}Z`);
  const [earlier, later] = [offsetAt(zone, clock - DAY), offsetAt(zone, clock + DAY)];
  if (earlier === later) return { clock: new Date(clock), offset: earlier, zone };
  const guesses = [offsetAt(zone, clock), earlier, later];
  const offset = guesses.find((guess) => offsetAt(zone, clock - guess * 1000) === guess) ?? earlier;
  return fromTimestamp(clock - offset * 1000, zone);
}

export function toTimestamp({ clock, offset }: ZonedTime): number {
  return clock.getTime() - offset * 1000;
}

export function isDaylightSavingTime({ clock, offset, zone }: ZonedTime): boolean {
  const year = clock.getUTCFullYear();
  return offset > Math.min(offsetAt(zone, Date.UTC(year, 0)), offsetAt(zone, Date.UTC(year, 6)));
}

/** The time zone's abbreviation, such as `CET`. `Intl` knows each one only in the locales where it is common. */
export function abbreviationOf(time: ZonedTime): string | undefined {
  const { zone } = time;
  if (typeof zone === 'number') return undefined;
  return ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA', 'en-CA', 'ja-JP']
    .map((locale) => zoneName(zone, toTimestamp(time), 'short', locale))
    .find((name) => /^[A-Z]+$/.test(name));
}
