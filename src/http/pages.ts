import { LRUCache } from 'lru-cache';
import type { Cache, Dependencies } from '../cache/index.ts';
import { type Address, addressTags } from '../query/index.ts';
import { type Encoding, type Rendered, type StoredPage, toStoredPage } from './rendered.ts';

export type Render = (address: Address, headers: () => Headers) => Promise<Rendered>;

export interface FoundPage {
  page: StoredPage;
  read: Dependencies;
  /** `private` was made for one visitor; `bypass`, with the page cache off. */
  outcome: 'hit' | 'stale' | 'miss' | 'private' | 'bypass';
}

/** More visitors are waiting for pages than the server takes on. */
export class OverloadError extends Error {}

const MAX_WAITING = 1000;
const PRIVATE_PAGES_KNOWN = 10_000;

/** Whole pages, from the cache where they may be shared. */
export class Pages {
  readonly #cache: Cache;
  readonly #render: Render;
  readonly #enabled: boolean;
  /** Pages that were private last time, whose visitors should not wait for one another's. */
  readonly #private = new LRUCache<string, true>({
    max: PRIVATE_PAGES_KNOWN,
    maxSize: 2 ** 20,
    sizeCalculation: (_, key) => key.length,
  });
  #waiting = 0;

  constructor(cache: Cache, render: Render, enabled: boolean) {
    this.#cache = cache;
    this.#render = render;
    this.#enabled = enabled;
  }

  async get(address: Address, headers: () => Headers, encoding: Encoding): Promise<FoundPage> {
    const key = `page:${address.path}${address.search}`;
    // What the cache can answer at once is no burden.
    if (this.#waiting >= MAX_WAITING && !this.#cache.memory.get(key)) {
      throw new OverloadError(`${MAX_WAITING} requests are already waiting for pages.`);
    }
    this.#waiting += 1;
    try {
      const isShared = this.#enabled && !this.#private.has(key);
      return await (isShared ? this.#shared(key, address, headers) : this.#own(key, address, headers, encoding));
    } finally {
      this.#waiting -= 1;
    }
  }

  async #shared(key: string, address: Address, headers: () => Headers): Promise<FoundPage> {
    const { entry, outcome } = await this.#cache.lookup(key, { tags: addressTags(address) }, async (trace) => {
      const rendered = await this.#render(address, headers);
      trace.minor = !rendered.proper;
      return toStoredPage(rendered, ['br', 'gzip']);
    });
    if (outcome === 'unshareable') this.#private.set(key, true);
    return { page: entry.value, read: entry, outcome: outcome === 'unshareable' ? 'private' : outcome };
  }

  async #own(key: string, address: Address, headers: () => Headers, encoding: Encoding): Promise<FoundPage> {
    const { value, read, shareable } = await this.#cache.observe(() => this.#render(address, headers));
    if (shareable) this.#private.delete(key);
    const tagged = { tags: [...addressTags(address), ...read.tags], expires: read.expires };
    return { page: await toStoredPage(value, [encoding]), read: tagged, outcome: shareable ? 'bypass' : 'private' };
  }
}
