import { MemoryBudget, NamespacedPeers, type PurgeBroadcaster } from '../cache/index.ts';
import {
  addMetrics,
  BodyReader,
  type Caller,
  createMetrics,
  type FastPath,
  type PurgeRequest,
  TrustedProxies,
  WordPressFiles,
} from '../http/index.ts';
import { createLog } from './create-log.ts';
import { buildHash, connectRedis, createRedisStore } from './redis.ts';
import type { RequestProfiler } from './request-profiler.ts';
import {
  type Config,
  parseSettings,
  type Settings,
  SetupError,
  settingsSchema,
  urlNormalizationWarning,
} from './settings.ts';
import { createSiteApp, type SharedResources } from './site-app.ts';
import { SiteRouter } from './site-router.ts';
import type { ThemeRuntime } from './theme-runtime.ts';
import type { WorkerChannel } from './worker-channel.ts';

/**
 * The frontend of a site or a network, ready to handle requests.
 *
 * @example
 * ```ts
 * import type { App } from 'wp-node';
 *
 * async function isHomePageUp(app: App): Promise<boolean> {
 *   const response = await app.fetch(new Request('https://www.example.com/'));
 *   return response.ok;
 * }
 * ```
 */
export interface App {
  /** Handles a request, like `fetch` in Hono, Deno and Bun. Comments and password limits need the caller's IP. */
  fetch(request: Request, caller?: Caller): Promise<Response>;
  /** Purges the cache, as the webhook does for the same body. Rejects with `PurgeError` if Redis is unavailable. */
  purge(request: PurgeRequest): Promise<void>;
  /** Closes the connections to WordPress and Redis. */
  close(): Promise<void>;
}

/** Options that only the CLI commands use. */
interface BootstrapOptions extends Pick<SharedResources, 'cookieKey' | 'dev'> {
  workerChannel?: WorkerChannel;
  profiler?: RequestProfiler;
}

/** The cache of WordPress's scripts and styles gets this much again of the pages' budget. */
const FILE_CACHE_SHARE = 0.25;

/**
 * Loads the theme and connects to WordPress. If either fails, the error gives the cause and the fix.
 *
 * @example
 * ```ts
 * import { createApp } from 'wp-node';
 *
 * const app = await createApp({ url: 'https://cms.example.com', theme: './theme' });
 * const response = await app.fetch(new Request('https://www.example.com/about/'));
 * await app.close();
 * ```
 */
export async function createApp(settings: Settings): Promise<App> {
  const { fetch, purge, close } = await bootstrap(settings);
  return { fetch, purge, close };
}

/** The composition root: creates what all sites share, and starts the first site. */
export async function bootstrap(
  settings: Settings,
  { workerChannel, ...options }: BootstrapOptions = {},
): Promise<App & { theme: ThemeRuntime; fastPath: FastPath; purgeCdnAfterDeploy(): Promise<void> }> {
  const config = parseSettings(settingsSchema, settings);
  const log = createLog(config.logLevel, options.dev);
  const urlWarning = urlNormalizationWarning(settings.url, config);
  if (urlWarning) log.warn(urlWarning);

  const redis = await createRedisStore(config, log);
  const peers: PurgeBroadcaster[] = [redis, workerChannel].filter((one) => one !== undefined);
  const namespaced = config.network ? peers.map((one) => new NamespacedPeers(one)) : undefined;
  const budget = new MemoryBudget(config.cacheSize * 2 ** 20);
  const counters = createMetrics();
  const localMetrics = () => ({
    ...counters,
    cdn_pending_tags: main.cdn.pending,
    cache_entries: budget.count,
    cache_bytes: budget.bytes,
  });
  const shared: SharedResources = {
    ...options,
    log,
    counters,
    budget,
    redis,
    services: settings.services,
    proxies: parseTrustedProxies(config),
    bodies: new BodyReader(),
    wordpressFiles: new WordPressFiles(config.cacheSize * 2 ** 20 * FILE_CACHE_SHARE),
    peersOf: (site) => namespaced?.map((one) => one.for(site)) ?? peers,
    metrics: async () => ((await workerChannel?.peerMetrics()) ?? []).reduce(addMetrics, localMetrics()),
  };
  const main = await createSiteApp(config, shared);
  if (workerChannel) workerChannel.ownMetrics = localMetrics;

  const router = config.network || config.domains.length > 0 ? new SiteRouter(main, config, shared) : undefined;
  const close = async () => {
    redis?.close();
    await router?.close();
    await main.close();
  };
  try {
    if (redis) await connectRedis(redis);
    await main.start();
    redis?.shareEntries(buildHash(config, main.theme));
    await main.sources.wordpress.site();
    await router?.start();
  } catch (error) {
    await close();
    throw error;
  }
  const { fetch, fastPath } = router ?? main;
  return {
    fetch,
    fastPath,
    close,
    purge: main.purge,
    theme: main.theme,
    purgeCdnAfterDeploy: main.purgeCdnAfterDeploy,
  };
}

function parseTrustedProxies({ trustProxy }: Config): TrustedProxies {
  try {
    return new TrustedProxies(trustProxy);
  } catch (cause) {
    throw new SetupError(`WP_NODE_TRUST_PROXY: ${(cause as Error).message}`, { cause });
  }
}
