import { LRUCache } from 'lru-cache';
import type { Encoding } from '../../assets/index.ts';
import type { Cache, Dependencies, Entry } from '../../cache/index.ts';
import { type Address, addressTags } from '../../query/index.ts';
import { Rewarmer } from './rewarmer.ts';
import { type Rendered, type StoredPage, toStoredPage } from './stored-page.ts';

type Render = (address: Address, headers: () => Headers) => Promise<Rendered>;

export interface FoundPage {
  page: StoredPage;
  read: Dependencies;
  /** `private` was made for one visitor; `bypass`, with the page cache off. */
  outcome: 'hit' | 'stale' | 'miss' | 'private' | 'bypass';
}

/** A page that is in memory and has not expired. */
export interface ReadyPage {
  entry: Entry<StoredPage>;
  countVisit(): void;
}

interface PagesOptions {
  cache: Cache;
  render: Render;
  /** Without it, each request is rendered. */
  pageCache: boolean;
  /** How many of the pages that a purge drops are rebuilt before anyone asks. */
  rewarm: number;
  onRewarmError(error: unknown): void;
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
  readonly #rewarmer: Rewarmer;
  #waiting = 0;
  /** How many have been heard of. */
  purges = 0;

  constructor({ cache, render, pageCache, rewarm, onRewarmError }: PagesOptions) {
    this.#cache = cache;
    this.#render = render;
    this.#enabled = pageCache;
    const rebuild = (address: Address) => this.#rebuild(address);
    this.#rewarmer = new Rewarmer({ most: rewarm, rebuild, onError: onRewarmError });
  }

  ready(address: Address): ReadyPage | undefined {
    const key = keyOf(address);
    const entry = this.#cache.fresh<StoredPage>(key)?.entry;
    return entry && { entry, countVisit: entry.minor ? () => {} : this.#rewarmer.counterFor(key, address) };
  }

  /** @param dropped The keys that it took from the cache. */
  notePurge(dropped: readonly string[]): void {
    this.purges += 1;
    this.#rewarmer.lose(dropped);
  }

  close(): void {
    this.#rewarmer.close();
  }

  async get(address: Address, headers: () => Headers, encoding: Encoding): Promise<FoundPage> {
    const key = keyOf(address);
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
    const { entry, outcome } = await this.#lookUp(key, address, headers);
    if (outcome === 'unshareable') this.#private.set(key, true);
    else if (!entry.minor) this.#rewarmer.counterFor(key, address)();
    return { page: entry.value, read: entry, outcome: outcome === 'unshareable' ? 'private' : outcome };
  }

  async #rebuild(address: Address): Promise<void> {
    const [key, purges] = [keyOf(address), this.purges];
    const { outcome } = await this.#lookUp(key, address, () => new Headers());
    // A page that a purge overtook was never stored, so that purge could not report it.
    if (outcome === 'miss' && purges !== this.purges && !this.#cache.memory.get(key)) this.#rewarmer.lose([key]);
  }

  #lookUp(key: string, address: Address, headers: () => Headers) {
    return this.#cache.lookup(key, { tags: addressTags(address) }, async (trace) => {
      const rendered = await this.#render(address, headers);
      trace.minor = !rendered.proper;
      return toStoredPage(rendered, ['br', 'gzip']);
    });
  }

  async #own(key: string, address: Address, headers: () => Headers, encoding: Encoding): Promise<FoundPage> {
    const { value, read } = await this.#cache.observe(() => this.#render(address, headers));
    const { shareable } = read;
    if (shareable) this.#private.delete(key);
    const tagged = { tags: [...addressTags(address), ...read.tags], expires: read.expires };
    return { page: await toStoredPage(value, [encoding]), read: tagged, outcome: shareable ? 'bypass' : 'private' };
  }
}

function keyOf({ path, search }: Address): string {
  return `page:${path}${search}`;
}
