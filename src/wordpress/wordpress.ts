import type { Cache, Trace } from '../cache/index.ts';
import { tags } from '../invalidation/index.ts';
import { Links } from '../links/index.ts';
import type { Related, Site } from '../records/index.ts';
import { type Client, type Params, toQueryString, WordPressError } from '../rest/index.ts';
import { type Awaitable, derived, whenReady } from '../support/index.ts';
import { Comments } from './repositories/comments.ts';
import { Menus } from './repositories/menus.ts';
import { Posts } from './repositories/posts.ts';
import { Terms } from './repositories/terms.ts';
import { Users } from './repositories/users.ts';
import type { Connection, Source } from './source.ts';

export interface WordPressOptions {
  cache: Cache;
  client: Client;
  /** Seconds for which data counts as fresh. The default depends on whether WordPress sends webhooks. */
  ttl?: number;
  /** Logs a warning about the site, once. */
  warn(message: string): void;
  /** Reads the site's settings from WordPress. */
  discover(): Promise<Site>;
  createSource(wordpress: WordPress, connection: Connection): Source;
  /** Resolves to true if a failed read should be tried again, because the site's source has changed. */
  recover?(error: unknown, site: Site): Promise<boolean>;
}

export interface Reading extends Connection {
  source: Source;
}

export const SITE_KEY = 'wp:site';
const TTL_WITHOUT_WEBHOOKS = 60;
export const TTL_WITH_WEBHOOKS = 86_400;

/** Cached access to one site's data, as a logged-out visitor's page may see it. */
export class WordPress {
  readonly cache: Cache;
  readonly posts: Posts = new Posts(this);
  readonly terms: Terms = new Terms(this);
  readonly users: Users = new Users(this);
  readonly comments: Comments = new Comments(this);
  readonly menus: Menus = new Menus(this);
  readonly #options: WordPressOptions;
  readonly #contextOf = derived((site: Site): Reading => {
    const { client, warn, createSource } = this.#options;
    const connection = { client, site, warn, links: new Links(site.addresses) };
    return { ...connection, source: createSource(this, connection) };
  });

  constructor(options: WordPressOptions) {
    this.#options = options;
    this.cache = options.cache;
  }

  site(): Awaitable<Site> {
    return this.cache.remember(SITE_KEY, { tags: [tags.site] }, async (trace) => {
      const site = await this.#options.discover();
      const ttl = this.#options.ttl ?? (site.webhookUrl ? TTL_WITH_WEBHOOKS : TTL_WITHOUT_WEBHOOKS);
      trace.add({ tags: [], expires: Date.now() + ttl * 1000 });
      return site;
    });
  }

  /** The source that answers for the site now. */
  source(): Awaitable<Source> {
    return whenReady(this.site(), (site) => this.sourceOf(site));
  }

  sourceOf(site: Site): Source {
    return this.#contextOf(site).source;
  }

  async connect(): Promise<Reading> {
    return this.#contextOf(await this.site());
  }

  /** Caches the result of `work` under `key`. Every read of WordPress goes this way, so identical ones are merged. */
  read<T>(key: string, work: (reading: Reading, trace: Trace) => Promise<T>): Awaitable<T> {
    // The entry needs no ttl of its own: it reads the site's entry, and so expires with that.
    return this.cache.remember(`wp:${key}`, {}, async (trace) => {
      trace.ownTags.push(tags.answers);
      const reading = await this.connect();
      return work(reading, trace).catch(async (error) => {
        if (!(await this.#options.recover?.(error, reading.site))) throw error;
        return work(await this.connect(), trace);
      });
    });
  }

  /** Primes the cache with the result of a read that has not been made yet. It is stored with the entry being built. */
  offer(key: string, value: unknown, inherited: string[], ownTags: string[] = []): void {
    this.cache.trace?.offers.set(`wp:${key}`, {
      value,
      tags: [tags.site, ...inherited],
      ownTags: [tags.answers, ...ownTags],
    });
  }

  offerRelated(related: Related | undefined, site: Site): void {
    for (const post of related?.posts ?? []) this.posts.offer(post, site);
    for (const term of related?.terms ?? []) this.terms.offer(term);
    for (const user of related?.users ?? []) this.users.offer(user);
  }

  /** Reads any REST route as a visitor. What the route shows is unknown, so every purge drops the response. */
  async api(route: string, params: Params): Promise<unknown> {
    const json = await this.read(`api:${route}?${toQueryString(params)}`, async ({ client }, trace) => {
      trace.tag([tags.anything]);
      try {
        return JSON.stringify((await client.get(route, params, { anonymous: true })).data);
      } catch (error) {
        if (!(error instanceof WordPressError) || !error.status || error.status >= 429) throw error;
        throw new WordPressError(error.message, { code: error.code, status: error.status, outage: false });
      }
    });
    return JSON.parse(json);
  }
}
