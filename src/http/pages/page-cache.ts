import { LRUCache } from 'lru-cache';
import type { Encoding } from '../../assets/index.ts';
import type { Cache, Dependencies, Entry } from '../../cache/index.ts';
import { cacheTags } from '../../invalidation/index.ts';
import { cacheTagsForUrl, type RequestUrl } from '../../query/index.ts';
import { CacheRewarmer } from './cache-rewarmer.ts';
import { RefreshQueue } from './refresh-queue.ts';
import { type RenderResult, type StoredPage, toStoredPage } from './stored-page.ts';

type Render = (url: RequestUrl, headers: () => Headers) => Promise<RenderResult>;

export interface Visitor {
  hasCookies: boolean;
  /** Renders the page with the visitor's cookies and headers. Undefined if they must not be sent to this URL. */
  render(): Promise<{ value: RenderResult; dependencies: Dependencies } | undefined>;
}

export interface PageLookup {
  page: StoredPage;
  dependencies: Dependencies;
  /** `private`: rendered for one visitor. `bypass`: rendered without the page cache. */
  outcome: 'hit' | 'stale' | 'miss' | 'private' | 'bypass';
}

/** A page that is in memory and has not expired. */
export interface FreshCacheHit {
  entry: Entry<StoredPage>;
  countView(): void;
}

interface PageCacheOptions {
  cache: Cache;
  /** Keeps apart the pages of the domains that share a cache. */
  keyPrefix: string;
  render: Render;
  /** If false, every request is rendered. */
  pageCache: boolean;
  /** The maximum number of pages to rebuild in the background after a purge. */
  rewarm: number;
  onRewarmError(error: unknown): void;
  /** The maximum number of expired pages to refresh at once. */
  maxRefreshes: number;
}

/** Too many requests are already waiting for pages. */
export class OverloadError extends Error {}

const KEY_PREFIX = 'page:';
const MIN_PAGES_FOR_MAJORITY = 3;
const MAX_WAITING = 1000;
const KEY_LIMITS = { maxSize: 2 ** 20, sizeCalculation: (_: unknown, key: string) => key.length + 100 };

/** Serves whole pages: from the cache if they can be shared, or else rendered for each request. */
export class PageCache {
  readonly #cache: Cache;
  readonly #render: Render;
  readonly #keyPrefix: string;
  readonly #enabled: boolean;
  /**
   * Pages that were private last time. Their requests render in parallel instead of waiting for a shared result.
   * A page is `personal` or `negotiated` if WordPress says so, and else private because of the theme.
   */
  readonly #privateKeys = new LRUCache<string, 'personal' | 'negotiated' | 'private'>(KEY_LIMITS);
  /** Pages with a query string that could be shared last time. */
  readonly #sharedKeys = new LRUCache<string, true>(KEY_LIMITS);
  readonly #rewarmer: CacheRewarmer;
  readonly #refreshes: RefreshQueue;
  #waiting = 0;

  constructor({ cache, keyPrefix, render, pageCache, rewarm, onRewarmError, maxRefreshes }: PageCacheOptions) {
    this.#cache = cache;
    this.#keyPrefix = KEY_PREFIX + keyPrefix;
    this.#render = render;
    this.#enabled = pageCache;
    const rebuild = (url: RequestUrl) => this.#rebuild(url);
    this.#rewarmer = new CacheRewarmer({ maxQueued: rewarm, rebuild, onError: onRewarmError });
    this.#refreshes = new RefreshQueue(maxRefreshes);
  }

  get purgeCount(): number {
    return this.#cache.purgeCount;
  }

  fresh(url: RequestUrl): FreshCacheHit | undefined {
    const key = this.#keyOf(url);
    const entry = this.#cache.fresh<StoredPage>(key)?.entry;
    return entry && { entry, countView: entry.lowPriority ? () => {} : this.#rewarmer.counterFor(key, url) };
  }

  /** @param purgedKeys The cache keys that the purge removed. */
  handlePurge(purgedKeys: readonly string[]): void {
    this.#rewarmer.enqueue(purgedKeys);
  }

  /** Whether more than half of the pages in memory have a tag. A few pages are too few to tell. */
  isReadByMostPages(tag: string): boolean {
    const { memory } = this.#cache;
    const readers = [...memory.tagged(tag)].filter(([key]) => key.startsWith(KEY_PREFIX)).length;
    return readers >= MIN_PAGES_FOR_MAJORITY && readers > memory.count(cacheTags.pages) / 2;
  }

  close(): void {
    this.#rewarmer.close();
    this.#refreshes.close();
  }

  async get(url: RequestUrl, headers: () => Headers, encoding: Encoding, visitor?: Visitor): Promise<PageLookup> {
    const key = this.#keyOf(url);
    // A page in memory is cheap to serve, so the limit does not apply to it.
    if (this.#waiting >= MAX_WAITING && !this.#cache.memory.get(key)) {
      throw new OverloadError(`${MAX_WAITING} requests are already waiting for pages.`);
    }
    this.#waiting += 1;
    try {
      const isPersonal = () => {
        const kind = this.#privateKeys.get(key);
        return kind === 'negotiated' || (kind === 'personal' && visitor?.hasCookies);
      };
      // A query string may do something that must happen once, so an unknown one is first sent with the cookies.
      const isUnknown =
        visitor?.hasCookies &&
        url.search !== '' &&
        !this.#privateKeys.has(key) &&
        !this.#cache.memory.get(key) &&
        !this.#sharedKeys.has(key);
      const first = visitor && (isPersonal() || isUnknown) && (await this.#renderPersonal(key, url, visitor, encoding));
      if (first) return first;
      const isShared = this.#enabled && !this.#privateKeys.has(key);
      const lookup = await (isShared
        ? this.#getShared(key, url, headers)
        : this.#renderUncached(key, url, headers, encoding));
      return (visitor && isPersonal() && (await this.#renderPersonal(key, url, visitor, encoding))) || lookup;
    } finally {
      this.#waiting -= 1;
    }
  }

  async #getShared(key: string, url: RequestUrl, headers: () => Headers): Promise<PageLookup> {
    const { entry, outcome } = await this.#lookUp(key, url, headers);
    if (outcome === 'unshareable') this.#markPrivate(key, entry);
    else {
      this.#markShared(key, url);
      if (!entry.lowPriority) this.#rewarmer.counterFor(key, url)();
    }
    return { page: entry.value, dependencies: entry, outcome: outcome === 'unshareable' ? 'private' : outcome };
  }

  async #renderPersonal(key: string, url: RequestUrl, visitor: Visitor, encoding: Encoding) {
    const rendered = await visitor.render();
    if (!rendered) return undefined;
    const { value, dependencies } = rendered;
    if (!dependencies.shareable) this.#markPrivate(key, dependencies);
    else {
      this.#markShared(key, url);
      // This copy may show the visitor's cookies by mistake, so the shared one is rendered without them.
      if (this.#enabled && value.isCanonical) this.#getShared(key, url, () => new Headers()).catch(() => {});
    }
    return { page: await toStoredPage(value, [encoding]), dependencies, outcome: 'private' } as const;
  }

  #markPrivate(key: string, { tags }: Dependencies): void {
    const kind = (['negotiated', 'personal'] as const).find((name) => tags.includes(cacheTags[name]));
    this.#privateKeys.set(key, kind ?? 'private');
    this.#sharedKeys.delete(key);
  }

  #markShared(key: string, { search }: RequestUrl): void {
    this.#privateKeys.delete(key);
    if (search) this.#sharedKeys.set(key, true);
  }

  async #rebuild(url: RequestUrl): Promise<void> {
    const [key, purgesBefore] = [this.#keyOf(url), this.purgeCount];
    const { outcome } = await this.#lookUp(key, url, () => new Headers());
    // A page that was purged while it rendered is never stored, so the purge did not list it. Queue it again.
    if (outcome === 'miss' && purgesBefore !== this.purgeCount && !this.#cache.memory.get(key))
      this.#rewarmer.enqueue([key]);
  }

  #lookUp(key: string, url: RequestUrl, headers: () => Headers) {
    const scheduleRefresh = (refresh: () => Promise<unknown>) => this.#refreshes.add(key, refresh);
    return this.#cache.lookup(key, { tags: cacheTagsForUrl(url), scheduleRefresh }, async (collector) => {
      const rendered = await this.#render(url, headers);
      collector.ownTags.push(cacheTags.pages);
      collector.lowPriority = !rendered.isCanonical;
      return toStoredPage(rendered, ['br', 'gzip']);
    });
  }

  async #renderUncached(key: string, url: RequestUrl, headers: () => Headers, encoding: Encoding): Promise<PageLookup> {
    const { value, dependencies } = await this.#cache.observe(() => this.#render(url, headers));
    const { shareable } = dependencies;
    if (shareable) this.#markShared(key, url);
    else this.#markPrivate(key, dependencies);
    const tagged = { tags: [...cacheTagsForUrl(url), ...dependencies.tags], expires: dependencies.expires };
    return {
      page: await toStoredPage(value, [encoding]),
      dependencies: tagged,
      outcome: shareable ? 'bypass' : 'private',
    };
  }

  #keyOf({ path, search }: RequestUrl): string {
    return this.#keyPrefix + path + search;
  }
}
