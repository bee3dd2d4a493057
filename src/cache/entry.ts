/** What a value was made from, and so when it stops being true. */
export interface Dependencies {
  /** Purging any of these drops the value. */
  readonly tags: readonly string[];
  /** When the value stops being fresh, in epoch milliseconds. `Infinity` is never. */
  readonly expires: number;
  /** When the value may no longer be served even as a stale copy, as when a nonce in it expires. */
  readonly staleUntil?: number;
  /** False if the value holds for one request only. */
  readonly shareable?: boolean;
}

export interface Entry<T = unknown> extends Dependencies {
  readonly value: T;
  /** Tags that drop this entry, but not the entries that were built from it. */
  readonly ownTags: readonly string[];
  /** Anyone can make such entries at will (searches, 404s), so they compete only with each other for room. */
  readonly lowPriority: boolean;
}

/** The tag that every entry has. */
export const PURGE_ALL_TAG = '*';

export function isPurgedBy(entry: Entry, purges: readonly ReadonlySet<string>[]): boolean {
  return purges.some((purged) => [PURGE_ALL_TAG, ...entry.tags, ...entry.ownTags].some((tag) => purged.has(tag)));
}
