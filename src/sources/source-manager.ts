import { hash } from 'node:crypto';
import { Cache, PURGE_ALL_TAG } from '../cache/index.ts';
import { cacheTags } from '../invalidation/index.ts';
import type { Site } from '../records/index.ts';
import { type PostPassword, RestClient, type RestClientOptions, type VisitorRequest } from '../rest/index.ts';
import { createLru, toPromise } from '../support/index.ts';
import { TTL_WITH_WEBHOOKS, WordPress, type WordPressOptions } from '../wordpress/index.ts';
import { type Health, HealthCheck } from './health-check.ts';
import { type DomainSettings, withLanguageDomains } from './language-domains.ts';
import { isPluginGone } from './plugin/api.ts';
import { CachePolicy } from './plugin/cache-policy.ts';
import { CallPredictions } from './plugin/call-predictions.ts';
import { type DiscoveryOptions, discoverPlugin } from './plugin/discover.ts';
import { type PluginOptions, pluginSource } from './plugin/source.ts';
import { pluginInfoOf } from './plugin/types.ts';
import { VisitorSession } from './plugin/visitor-session.ts';
import { type RelaySettings, withRelayOptions } from './relay-options.ts';
import { discoverSite } from './stock/discover.ts';
import { type StockOptions, stockSource } from './stock/source.ts';

interface SourceManagerOptions
  extends RestClientOptions,
    DiscoveryOptions,
    RelaySettings,
    DomainSettings,
    Omit<PluginOptions, 'policy' | 'predictions' | 'session'>,
    Omit<StockOptions, 'postPassword'> {
  cache: Cache;
  keyPrefix: string;
  /** Seconds for which data counts as fresh. */
  ttl: number | undefined;
  /** Caches pages after `DONOTCACHEPAGE` and no-cache headers too. */
  ignoresNoCache: boolean;
  /** Called after the cache has been purged because the plugin was activated or deactivated. */
  onSourceChange(): Promise<void>;
}

/** What a `WordPress` has of its own, if it is not the one for all visitors. */
interface Visitor extends Partial<Pick<PluginOptions, 'predictions' | 'session'>> {
  postPassword?: PostPassword;
}

const PRIVATE_CACHE_BYTES = 32 * 2 ** 20;
const MAX_PASSWORDS = 20;

/** Chooses a site's source: the plugin while it is available, and otherwise the stock REST API. */
export class SourceManager {
  /** The site's data, read through the cache that all visitors share. */
  readonly wordpress: WordPress;
  readonly health: HealthCheck;
  readonly #options: SourceManagerOptions;
  readonly client: RestClient;
  readonly #policy: CachePolicy;
  readonly #predictions = new CallPredictions();
  /** By a digest of the password. The calls of an unlocked page may hold its text, or the token that reads it. */
  readonly #unlockedPredictions = createLru<CallPredictions>(MAX_PASSWORDS);
  readonly #warnings = new Set<string>();

  constructor(options: SourceManagerOptions) {
    this.#options = options;
    this.client = new RestClient(options);
    this.#policy = new CachePolicy(options.ignoresNoCache, this.#warnOnce);
    this.health = new HealthCheck(this.client, Boolean(options.secret));
    this.wordpress = this.#createWordPress({ cache: options.cache, ttl: options.ttl });
  }

  /** The same site with a private, empty cache, for a page that no other visitor may see. */
  isolated(): WordPress {
    return this.#createWordPress({}, { predictions: new CallPredictions() });
  }

  /** As `isolated`, for a visitor who gives a post's password. */
  async unlocked(postPassword: PostPassword): Promise<WordPress> {
    const site = await this.wordpress.site();
    const predictions = this.#predictionsFor(postPassword);
    return this.#createWordPress({ discover: async () => site }, { postPassword, predictions });
  }

  /** As `isolated`, for a page that WordPress renders with a visitor's cookies or form. */
  async forVisitor(visitor: VisitorRequest, headers: Headers, postPassword?: PostPassword): Promise<WordPress> {
    const site = await this.wordpress.site();
    const sharedCache = postPassword ? undefined : this.wordpress.cache;
    // There is no `recover`, because a second try could repeat a write.
    const overrides = { discover: async () => site, sharedCache, recover: undefined };
    const predictions = this.#predictionsFor(postPassword);
    const session = new VisitorSession(visitor, (url) => predictions.madeAt(url, headers));
    return this.#createWordPress(overrides, { postPassword, predictions, session });
  }

  /** Checks health, and switches source if the plugin was activated or deactivated. The request also runs WP-Cron. */
  async refresh(): Promise<Health> {
    const { network, ...health } = await this.health.run();
    const { cache, cachedSite: site } = this.wordpress;
    if (site && health.wordpress && health.plugin !== Boolean(pluginInfoOf(site)))
      await this.#purgeAfterSourceChange(cache);
    else if (site && network && network !== site.network?.digest) {
      // Links to the other sites may have changed.
      await cache.expire([cacheTags.site], 'now');
      await toPromise(() => this.wordpress.site()).catch(() => {});
    }
    return health;
  }

  close(): Promise<void> {
    return this.client.close();
  }

  readonly #warnOnce = (message: string): void => {
    if (!this.#warnings.has(message)) this.#options.warn(message);
    this.#warnings.add(message);
  };

  #predictionsFor(postPassword: PostPassword | undefined): CallPredictions {
    if (!postPassword) return this.#predictions;
    const key = hash('sha256', JSON.stringify(postPassword));
    const predictions = this.#unlockedPredictions.get(key) ?? new CallPredictions();
    this.#unlockedPredictions.set(key, predictions);
    return predictions;
  }

  #createWordPress(
    overrides: Partial<WordPressOptions>,
    { postPassword, predictions = this.#predictions, session }: Visitor = {},
  ): WordPress {
    const { blocks, views, checksPages, keyPrefix } = this.#options;
    const { cache = new Cache({ budget: PRIVATE_CACHE_BYTES, grace: 0 }) } = overrides;
    return new WordPress({
      cache,
      keyPrefix,
      client: postPassword ? this.client.withPassword(postPassword) : this.client,
      ttl: TTL_WITH_WEBHOOKS,
      warn: this.#warnOnce,
      discover: () => this.#discover(),
      createSource: (wordpress, connection) =>
        pluginInfoOf(connection.site)
          ? pluginSource(wordpress, connection, {
              blocks,
              views,
              session,
              policy: this.#policy,
              predictions,
            })
          : stockSource(wordpress, connection, { checksPages, postPassword }),
      recover: async (error, site) => {
        const isGone = pluginInfoOf(site) !== undefined && isPluginGone(error);
        if (isGone) await this.#purgeAfterSourceChange(cache);
        return isGone;
      },
      ...overrides,
    });
  }

  async #discover(): Promise<Site> {
    const { secret, frontend, themeOptions } = this.#options;
    const withPlugin = secret && (await discoverPlugin(this.client, { ...this.#options, warn: this.#warnOnce }));
    const site = withPlugin || (await discoverSite(this.client, frontend, themeOptions));
    return withRelayOptions(withLanguageDomains(site, this.#options), this.#options);
  }

  /** Purges all data from the previous source. */
  async #purgeAfterSourceChange(cache: Cache): Promise<void> {
    await cache.purge([PURGE_ALL_TAG]);
    if (cache === this.wordpress.cache) await this.#options.onSourceChange();
  }
}
