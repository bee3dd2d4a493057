import type { Entry } from './entry.ts';

/** Shares purges with the site's other processes. No method rejects: an unavailable peer must not stop this one. */
export interface PurgeBroadcaster {
  /** Calls `purge` for each purge from another process. */
  subscribe(purge: (tags: readonly string[]) => void): void;
  /** Sends a purge to the other processes. Resolves to false if they have not got it yet. */
  publish(tags: readonly string[]): Promise<boolean>;
  /** A store that all the processes share, if there is one. */
  readonly store?: SharedStore;
}

export interface SharedStore {
  /** The time of the latest purge that this process has received. Work that begins now is stamped with it. */
  readonly clock: number;
  /** An entry, unless one of its tags has been purged since its stamp. */
  get(key: string): Promise<Entry | undefined>;
  set(key: string, entry: Entry, stamp: number, lifeMilliseconds: number): void;
}
