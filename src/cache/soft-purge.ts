// A soft purge makes entries expire. It travels between processes as a purge of a special tag, so that it needs no channel of its own.
// The leading space keeps these tags apart from a theme's.

export const SOFT_PURGE_PREFIXES = { now: ' expire ', soon: ' expire-soon ' };

export type SoftPurgeTiming = keyof typeof SOFT_PURGE_PREFIXES;

const DELAY_MILLISECONDS = { now: 0, soon: 300_000 };

export function toSoftPurgeTags(tags: readonly string[], time: SoftPurgeTiming): string[] {
  return tags.map((tag) => SOFT_PURGE_PREFIXES[time] + tag);
}

/** The tags that a purge expires, each with its new expiry in epoch milliseconds. */
export function parseSoftPurgeTags(purged: Iterable<string>): Map<string, number> {
  const expiries = new Map<string, number>();
  for (const time of ['soon', 'now'] as const) {
    const prefix = SOFT_PURGE_PREFIXES[time];
    for (const tag of purged) {
      if (tag.startsWith(prefix)) expiries.set(tag.slice(prefix.length), Date.now() + DELAY_MILLISECONDS[time]);
    }
  }
  return expiries;
}
