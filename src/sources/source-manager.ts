import { Cache, PURGE_ALL_TAG } from '../cache/index.ts';
import type { Site } from '../records/index.ts';
import { type PostPassword, RestClient, type RestClientOptions } from '../rest/index.ts';
import { SITE_CACHE_KEY, TTL_WITH_WEBHOOKS, WordPress, type WordPressOptions } from '../wordpress/index.ts';
import { type Health, HealthCheck } from './health-check.ts';
import { isPluginGone } from './plugin/api.ts';
import { CachePolicy } from './plugin/cache-policy.ts';
import { type DiscoveryOptions, discoverPlugin } from './plugin/discover.ts';
import { type PluginOptions, pluginSource } from './plugin/source.ts';
import { pluginOf } from './plugin/types.ts';
import { discoverSite } from './stock/discover.ts';
import { type StockOptions, stockSource } from './stock/source.ts';

interface SourceManagerOptions
  extends RestClientOptions,
    DiscoveryOptions,
    Omit<PluginOptions, 'policy'>,
    Omit<StockOptions, 'key'> {
  cache: Cache;
  /** Seconds for which data counts as fresh. */
  ttl: number | undefined;
  /** Caches pages after `DONOTCACHEPAGE` and no-cache headers too. */
  ignoresNoCache: boolean;
  /** Called after the cache has been emptied because the plugin was switched on or off. */
  onSourceChange(): Promise<void>;
}

const PRIVATE_CACHE_BYTES = 32 * 2 ** 20;

/** Chooses a site's source: the plugin while it answers, and otherwise the stock REST API. */
export class SourceManager {
  /** The site over the cache that all visitors share. */
  readonly wordpress: WordPress;
  readonly health: HealthCheck;
  readonly #options: SourceManagerOptions;
  readonly #client: RestClient;
  readonly #policy: CachePolicy;
  readonly #warnings = new Set<string>();

  constructor(options: SourceManagerOptions) {
    this.#options = options;
    this.#client = new RestClient(options);
    this.#policy = new CachePolicy(options.ignoresNoCache, this.#warnOnce);
    this.health = new HealthCheck(this.#client, Boolean(options.secret));
    this.wordpress = this.#open({ cache: options.cache, ttl: options.ttl });
  }

  /** The same site over an empty cache of its own, for a page that no other visitor may see. */
  isolated(): WordPress {
    return this.#open({});
  }

  /** As `isolated`, for a visitor who gives a post's password. */
  async unlocked(key: PostPassword): Promise<WordPress> {
    const site = await this.wordpress.site();
    return this.#open({ discover: async () => site }, key);
  }

  /** Checks health, and changes source if the plugin has been switched on or off. The request also runs WordPress's cron. */
  async refresh(): Promise<Health> {
    const health = await this.health.run();
    const { cache } = this.wordpress;
    const site = cache.memory.get(SITE_CACHE_KEY)?.value as Site | undefined;
    if (site && health.wordpress && health.plugin !== Boolean(pluginOf(site))) await this.#forget(cache);
    return health;
  }

  close(): Promise<void> {
    return this.#client.close();
  }

  readonly #warnOnce = (message: string): void => {
    if (!this.#warnings.has(message)) this.#options.warn(message);
    this.#warnings.add(message);
  };

  #open(overrides: Partial<WordPressOptions>, key?: PostPassword): WordPress {
    const { blocks, views, checksPages } = this.#options;
    const { cache = new Cache({ budget: PRIVATE_CACHE_BYTES, grace: 0 }) } = overrides;
    return new WordPress({
      cache,
      client: key ? this.#client.withPassword(key) : this.#client,
      ttl: TTL_WITH_WEBHOOKS,
      warn: this.#warnOnce,
      discover: () => this.#discover(),
      createSource: (wordpress, connection) =>
        pluginOf(connection.site)
          ? pluginSource(wordpress, connection, { blocks, views, policy: this.#policy })
          : stockSource(wordpress, connection, { checksPages, postPassword: key }),
      recover: async (error, site) => {
        const isGone = pluginOf(site) !== undefined && isPluginGone(error);
        if (isGone) await this.#forget(cache);
        return isGone;
      },
      ...overrides,
    });
  }

  async #discover(): Promise<Site> {
    const { secret, frontend, themeOptions } = this.#options;
    const withPlugin = secret && (await discoverPlugin(this.#client, { ...this.#options, warn: this.#warnOnce }));
    return withPlugin || discoverSite(this.#client, frontend, themeOptions);
  }

  /** Drops all that the previous source gave. */
  async #forget(cache: Cache): Promise<void> {
    await cache.purge([PURGE_ALL_TAG]);
    if (cache === this.wordpress.cache) await this.#options.onSourceChange();
  }
}
