import { LRUCache } from 'lru-cache';
import type { Encoding } from '../../assets/index.ts';
import type { Cache, Dependencies, Entry } from '../../cache/index.ts';
import { cacheTagsForUrl, type RequestUrl } from '../../query/index.ts';
import { CacheRewarmer } from './cache-rewarmer.ts';
import { type RenderResult, type StoredPage, toStoredPage } from './stored-page.ts';

type Render = (url: RequestUrl, headers: () => Headers) => Promise<RenderResult>;

export interface PageLookup {
  page: StoredPage;
  dependencies: Dependencies;
  /** `private` was made for one visitor; `bypass`, with the page cache off. */
  outcome: 'hit' | 'stale' | 'miss' | 'private' | 'bypass';
}

/** A page that is in memory and has not expired. */
export interface FreshPage {
  entry: Entry<StoredPage>;
  countVisit(): void;
}

interface PageCacheOptions {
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
export class PageCache {
  readonly #cache: Cache;
  readonly #render: Render;
  readonly #enabled: boolean;
  /** Pages that were private last time, whose visitors should not wait for one another's. */
  readonly #private = new LRUCache<string, true>({
    max: PRIVATE_PAGES_KNOWN,
    maxSize: 2 ** 20,
    sizeCalculation: (_, key) => key.length,
  });
  readonly #rewarmer: CacheRewarmer;
  #waiting = 0;
  /** How many have been heard of. */
  purgeCount = 0;

  constructor({ cache, render, pageCache, rewarm, onRewarmError }: PageCacheOptions) {
    this.#cache = cache;
    this.#render = render;
    this.#enabled = pageCache;
    const rebuild = (url: RequestUrl) => this.#rebuild(url);
    this.#rewarmer = new CacheRewarmer({ maxQueued: rewarm, rebuild, onError: onRewarmError });
  }

  fresh(url: RequestUrl): FreshPage | undefined {
    const key = keyOf(url);
    const entry = this.#cache.fresh<StoredPage>(key)?.entry;
    return entry && { entry, countVisit: entry.lowPriority ? () => {} : this.#rewarmer.counterFor(key, url) };
  }

  /** @param dropped The keys that it took from the cache. */
  handlePurge(dropped: readonly string[]): void {
    this.purgeCount += 1;
    this.#rewarmer.enqueue(dropped);
  }

  close(): void {
    this.#rewarmer.close();
  }

  async get(url: RequestUrl, headers: () => Headers, encoding: Encoding): Promise<PageLookup> {
    const key = keyOf(url);
    // What the cache can answer at once is no burden.
    if (this.#waiting >= MAX_WAITING && !this.#cache.memory.get(key)) {
      throw new OverloadError(`${MAX_WAITING} requests are already waiting for pages.`);
    }
    this.#waiting += 1;
    try {
      const isShared = this.#enabled && !this.#private.has(key);
      return await (isShared ? this.#shared(key, url, headers) : this.#own(key, url, headers, encoding));
    } finally {
      this.#waiting -= 1;
    }
  }

  async #shared(key: string, url: RequestUrl, headers: () => Headers): Promise<PageLookup> {
    const { entry, outcome } = await this.#lookUp(key, url, headers);
    if (outcome === 'unshareable') this.#private.set(key, true);
    else if (!entry.lowPriority) this.#rewarmer.counterFor(key, url)();
    return { page: entry.value, dependencies: entry, outcome: outcome === 'unshareable' ? 'private' : outcome };
  }

  async #rebuild(url: RequestUrl): Promise<void> {
    const [key, purges] = [keyOf(url), this.purgeCount];
    const { outcome } = await this.#lookUp(key, url, () => new Headers());
    // A page that a purge overtook was never stored, so that purge could not report it.
    if (outcome === 'miss' && purges !== this.purgeCount && !this.#cache.memory.get(key)) this.#rewarmer.enqueue([key]);
  }

  #lookUp(key: string, url: RequestUrl, headers: () => Headers) {
    return this.#cache.lookup(key, { tags: cacheTagsForUrl(url) }, async (collector) => {
      const rendered = await this.#render(url, headers);
      collector.lowPriority = !rendered.isCanonical;
      return toStoredPage(rendered, ['br', 'gzip']);
    });
  }

  async #own(key: string, url: RequestUrl, headers: () => Headers, encoding: Encoding): Promise<PageLookup> {
    const { value, dependencies: read } = await this.#cache.observe(() => this.#render(url, headers));
    const { shareable } = read;
    if (shareable) this.#private.delete(key);
    const tagged = { tags: [...cacheTagsForUrl(url), ...read.tags], expires: read.expires };
    return {
      page: await toStoredPage(value, [encoding]),
      dependencies: tagged,
      outcome: shareable ? 'bypass' : 'private',
    };
  }
}

function keyOf({ path, search }: RequestUrl): string {
  return `page:${path}${search}`;
}
