import type { Entry } from './entry.ts';

/** Other processes that serve the same site. No method rejects: a peer that is away must not stop this process. */
export interface PurgeBroadcaster {
  /** Starts passing the others' purges to `purge`. */
  subscribe(purge: (tags: readonly string[]) => void): void;
  /** Tells the others of a purge. */
  publish(tags: readonly string[]): Promise<void>;
  /** Entries that all of them can read, if they have such a place. */
  readonly store?: SharedStore;
}

export interface SharedStore {
  /** The latest purge that this process has heard of. Work that begins now is stamped with it. */
  readonly clock: number;
  /** An entry, unless one of its tags has been purged since its stamp. */
  get(key: string): Promise<Entry | undefined>;
  set(key: string, entry: Entry, stamp: number, lifeMilliseconds: number): void;
}
