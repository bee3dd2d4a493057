import { type Entry, PURGE_ALL_TAG } from './entry.ts';
import type { PurgeBroadcaster, SharedStore } from './purge-broadcaster.ts';

/** Lets the caches of a network's sites use one connection to their peers. Each site's tags and keys end in its name. */
export class NamespacedPeers {
  readonly #peers: PurgeBroadcaster;
  readonly #listeners = new Map<string, (tags: readonly string[]) => void>();

  constructor(peers: PurgeBroadcaster) {
    this.#peers = peers;
    peers.subscribe((tags) => {
      for (const [suffix, purge] of this.#listeners) {
        // Redis purges everything with the bare tag, after it has lost its data.
        const own = tags.filter((tag) => tag === PURGE_ALL_TAG || tag.endsWith(suffix));
        if (own.length > 0) purge(own.map((tag) => (tag === PURGE_ALL_TAG ? tag : tag.slice(0, -suffix.length))));
      }
    });
  }

  for(name: string): PurgeBroadcaster {
    const suffix = `@${name}`;
    const { store } = this.#peers;
    return {
      subscribe: (purge) => this.#listeners.set(suffix, purge),
      publish: (tags) => this.#peers.publish(tags.map((tag) => tag + suffix)),
      store: store && withSuffix(store, suffix),
    };
  }
}

/** Each entry is stored inside another, which has the longer tags. */
function withSuffix(store: SharedStore, suffix: string): SharedStore {
  return {
    get clock() {
      return store.clock;
    },
    async get(key) {
      const outer = await store.get(key + suffix);
      return outer && { ...(outer.value as Entry), expires: outer.expires };
    },
    set(key, entry, stamp, lifetime) {
      const tags = [PURGE_ALL_TAG, ...entry.tags, ...entry.ownTags].map((tag) => tag + suffix);
      store.set(
        key + suffix,
        { value: entry, expires: entry.expires, tags, ownTags: [], lowPriority: false },
        stamp,
        lifetime,
      );
    },
  };
}
