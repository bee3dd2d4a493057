/** What a value depends on, and so when it becomes invalid. */
export interface Dependencies {
  /** Purging any of these drops the value. */
  readonly tags: readonly string[];
  /** When the value stops being fresh, in epoch milliseconds. `Infinity` is never. */
  readonly expires: number;
  /** When the value may no longer be served even as a stale copy, as when a nonce in it expires. */
  readonly staleUntil?: number;
  /** False if the value is valid for one request only. */
  readonly shareable?: boolean;
  /** Markup that any page with this value needs elsewhere, such as a script. */
  readonly attachments?: readonly string[];
}

export interface Entry<T = unknown> extends Dependencies {
  readonly value: T;
  expires: number;
  /** Tags that drop this entry, but not the entries that were built from it. */
  readonly ownTags: readonly string[];
  /** For entries that any visitor can create without limit (searches, 404s). They evict only each other. */
  readonly lowPriority: boolean;
}

/** The tag that every entry has. */
export const PURGE_ALL_TAG = '*';

export function isPurgedBy(entry: Entry, purges: readonly ReadonlySet<string>[]): boolean {
  return purges.some((purged) => [PURGE_ALL_TAG, ...entry.tags, ...entry.ownTags].some((tag) => purged.has(tag)));
}
