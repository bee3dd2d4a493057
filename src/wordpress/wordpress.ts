import { LRUCache } from 'lru-cache';
import type { Cache, DependencyCollector } from '../cache/index.ts';
import { cacheTags, isOptionOrTableTag } from '../invalidation/index.ts';
import { LinkRewriter } from '../links/index.ts';
import type { ContextLocator, RelatedRecords, Site } from '../records/index.ts';
import { type RestClient, type RestParams, toQueryString, WordPressError } from '../rest/index.ts';
import { type Awaitable, memoizeByObject, whenReady } from '../support/index.ts';
import { CommentRepository } from './repositories/comments.ts';
import { MenuRepository } from './repositories/menus.ts';
import { PostRepository } from './repositories/posts.ts';
import { TermRepository } from './repositories/terms.ts';
import { UserRepository } from './repositories/users.ts';
import type { Source, SourceConnection } from './source.ts';

export interface WordPressOptions {
  cache: Cache;
  /** For one visitor's page: the cache of all visitors, whose records are read and never written. */
  sharedCache?: Cache;
  /** Keeps apart the entries of the contexts and domains that share a cache. */
  keyPrefix?: string;
  client: RestClient;
  /** Seconds for which data counts as fresh. The default depends on whether WordPress sends webhooks. */
  ttl?: number;
  /** Logs a warning about the site, once. */
  warn(message: string): void;
  /** Reads the site's settings from WordPress. */
  discover(collector: DependencyCollector): Promise<Site>;
  createSource(wordpress: WordPress, connection: SourceConnection): Source;
  /** Resolves to true if a failed read should be retried, because the site's source has changed. */
  recover?(error: unknown, site: Site): Promise<boolean>;
}

export interface ConnectedSource extends SourceConnection {
  source: Source;
}

const MAX_CONTEXTS = 200;
const TTL_WITHOUT_WEBHOOKS = 60;
export const TTL_WITH_WEBHOOKS = 86_400;

/** Cached access to one site's data, as a logged-out visitor's page may see it. */
export class WordPress {
  readonly cache: Cache;
  readonly keyPrefix: string;
  readonly posts: PostRepository;
  readonly terms: TermRepository;
  readonly users: UserRepository;
  readonly comments: CommentRepository;
  readonly menus: MenuRepository;
  readonly #options: WordPressOptions;
  readonly #siteKey: string;
  #contexts: LRUCache<string, { locator: ContextLocator; wordpress: WordPress }> | undefined;
  #lastSite: Site | undefined;
  readonly #connectionOf = memoizeByObject((site: Site): ConnectedSource => {
    this.#lastSite = site;
    const { client, warn, createSource } = this.#options;
    const connection = { client, site, warn, links: new LinkRewriter(site.urls) };
    return { ...connection, source: createSource(this, connection) };
  });

  constructor(options: WordPressOptions) {
    this.#options = options;
    this.cache = options.cache;
    this.keyPrefix = options.keyPrefix ?? '';
    this.#siteKey = this.#keyOf('site');
    this.posts = new PostRepository(this);
    this.terms = new TermRepository(this);
    this.users = new UserRepository(this);
    this.comments = new CommentRepository(this);
    this.menus = new MenuRepository(this);
  }

  site(): Awaitable<Site> {
    const shared = this.#options.sharedCache?.fresh<Site>(this.#siteKey);
    if (shared) return shared.entry.value;
    return this.cache.remember(this.#siteKey, { tags: [cacheTags.site] }, async (collector) => {
      const site = await this.#options.discover(collector);
      const ttl = this.#options.ttl ?? (site.webhookUrl ? TTL_WITH_WEBHOOKS : TTL_WITHOUT_WEBHOOKS);
      collector.add({ tags: site.cacheTags ?? [], expires: Date.now() + ttl * 1000 });
      return site;
    });
  }

  /** The site's settings if they are in memory, even if they have expired. */
  get cachedSite(): Site | undefined {
    return this.cache.memory.get(this.#siteKey)?.value as Site | undefined;
  }

  /** The settings that were last used, for the site and then for each context. They outlive a purge. */
  get lastSites(): Site[] {
    const contexts = [...(this.#contexts?.values() ?? [])].map(({ wordpress }) => wordpress);
    return [this, ...contexts].flatMap((wordpress) => wordpress.#lastSite ?? []);
  }

  /** The same site, with a context's settings, lookups and cache entries. */
  inContext(locator: ContextLocator | undefined): WordPress {
    if (!locator) return this;
    this.#contexts ??= new LRUCache({ max: MAX_CONTEXTS });
    const known = this.#contexts.get(locator.key);
    if (known) return Object.assign(known, { locator }).wordpress;

    const discover = async (collector: DependencyCollector): Promise<Site> => {
      const { source, site } = await this.connection();
      return source.describeContext?.(context.locator, collector) ?? site;
    };
    const keyPrefix = `${this.keyPrefix}${locator.key}:`;
    const context = { locator, wordpress: new WordPress({ ...this.#options, keyPrefix, discover }) };
    this.#contexts.set(locator.key, context);
    return context.wordpress;
  }

  /** The site's current source. */
  source(): Awaitable<Source> {
    return whenReady(this.site(), (site) => this.sourceOf(site));
  }

  sourceOf(site: Site): Source {
    return this.#connectionOf(site).source;
  }

  async connection(): Promise<ConnectedSource> {
    return this.#connectionOf(await this.site());
  }

  /** As `connection`, but an expired description of the site will do, so that this seldom waits. */
  lastConnection(): Awaitable<ConnectedSource> {
    const site = this.cachedSite;
    return site ? this.#connectionOf(site) : this.connection();
  }

  /** Caches the result of `work` under `key`. Every read of WordPress uses this, so identical reads are merged. */
  remember<T>(
    key: string,
    work: (connection: ConnectedSource, collector: DependencyCollector) => Promise<T>,
  ): Awaitable<T> {
    const { sharedCache } = this.#options;
    const shared =
      sharedCache && !this.cache.fresh(this.#keyOf(key)) ? sharedCache.fresh<T>(this.#keyOf(key)) : undefined;
    return shared ? shared.entry.value : this.rememberVisit(key, work);
  }

  /** As `remember`, for what WordPress may render differently for each visitor. */
  rememberVisit<T>(
    key: string,
    work: (connection: ConnectedSource, collector: DependencyCollector) => Promise<T>,
  ): Awaitable<T> {
    // The entry needs no ttl: it reads the site's entry, and inherits that expiry.
    return this.cache.remember(this.#keyOf(key), {}, async (collector) => {
      collector.ownTags.push(cacheTags.wordpressData);
      const connection = await this.connection();
      return work(connection, collector).catch(async (error) => {
        if (!(await this.#options.recover?.(error, connection.site))) throw error;
        return work(await this.connection(), collector);
      });
    });
  }

  /** Primes the cache with the result of a read that has not been made yet. It is stored with the entry being built. */
  prime(key: string, value: unknown, inherited: string[], ownTags: string[] = []): void {
    const { collector } = this.cache;
    // A plugin may have read its settings once, for another record of the same response.
    const settingTags = collector?.tags.filter(isOptionOrTableTag) ?? [];
    collector?.primed.set(this.#keyOf(key), {
      value,
      tags: [...new Set([cacheTags.site, ...inherited])],
      ownTags: [...new Set([cacheTags.wordpressData, ...ownTags, ...settingTags])],
    });
  }

  primeRelated(related: RelatedRecords | undefined, site: Site): void {
    for (const post of related?.posts ?? []) this.posts.prime(post, site);
    for (const term of related?.terms ?? []) this.terms.prime(term);
    for (const user of related?.users ?? []) this.users.prime(user);
  }

  /** Reads any REST route as a visitor. Its dependencies are unknown, so any change purges the response. */
  async api(route: string, params: RestParams): Promise<unknown> {
    const json = await this.remember(`api:${route}?${toQueryString(params)}`, async ({ client }, collector) => {
      collector.tag([cacheTags.anyChange]);
      try {
        return JSON.stringify((await client.get(route, params, { anonymous: true })).data);
      } catch (error) {
        if (!(error instanceof WordPressError) || !error.status || error.status >= 429) throw error;
        throw new WordPressError(error.message, { code: error.code, status: error.status, outage: false });
      }
    });
    return JSON.parse(json);
  }

  #keyOf(key: string): string {
    return `wp:${this.keyPrefix}${key}`;
  }
}
