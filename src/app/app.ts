import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { Cache, PURGE_ALL_TAG } from '../cache/index.ts';
import {
  addMetrics,
  type Caller,
  createFastPath,
  createMetrics,
  createRouter,
  errorResponse,
  type FastPath,
  PageCache,
  PasswordCookies,
  type PurgeRequest,
  type RouterOptions,
  SecretVerifier,
  TrustedProxies,
  WordPressFiles,
} from '../http/index.ts';
import { queryForObject } from '../query/index.ts';
import { isOutage } from '../rest/index.ts';
import { urlBasePath } from '../support/index.ts';
import { CachePurger } from './cache-purger.ts';
import { CdnPurger } from './cdn-purger.ts';
import { createSourceManager } from './create-source-manager.ts';
import { purgeCdnAfterDeploy } from './deploy-purge.ts';
import { createFormService } from './form-service.ts';
import { loadTheme } from './load-theme.ts';
import { buildHash, connectRedis, createRedisStore, stackSigningKey } from './redis.ts';
import { createRelayService } from './relay-service.ts';
import { Renderer } from './renderer.ts';
import type { RequestProfiler } from './request-profiler.ts';
import {
  type Config,
  parseSettings,
  type Settings,
  SetupError,
  settingsSchema,
  urlNormalizationWarning,
} from './settings.ts';
import { rethrow, ThemeRuntime } from './theme-runtime.ts';
import type { WorkerChannel } from './worker-channel.ts';

/**
 * The frontend of one site, ready to handle requests.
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
interface BootstrapOptions {
  workerChannel?: WorkerChannel;
  /** The key with which a server's workers encrypt cookies when no secret is set. */
  cookieKey?: string;
  profiler?: RequestProfiler;
  /** Reloads the theme's modules, and throws on theme errors that production would tolerate. */
  dev?: boolean;
}

/** The health endpoint must respond quickly even while WordPress hangs. */
const HEALTH_TIMEOUT_MILLISECONDS = 1500;
const HEARTBEAT_MILLISECONDS = 30_000;
const DEFAULT_GRACE_SECONDS = 86_400;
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

/** The composition root: creates all the parts and connects them. */
export async function bootstrap(
  settings: Settings,
  { workerChannel, cookieKey, profiler, dev }: BootstrapOptions = {},
): Promise<App & { theme: ThemeRuntime; fastPath: FastPath; purgeCdnAfterDeploy(): Promise<void> }> {
  const config = parseSettings(settingsSchema, settings);
  const { publicUrl } = config;
  const prefix = urlBasePath(publicUrl ?? '');
  const proxies = parseTrustedProxies(config);
  const log = pino({ level: config.logLevel }, process.stderr);
  const urlWarning = urlNormalizationWarning(settings.url, config);
  if (urlWarning) log.warn(urlWarning);
  const counters = createMetrics();
  const files = await loadTheme(config.theme, dev);
  const { definition } = files;
  const theme = new ThemeRuntime(files, { publicUrl, dev, services: settings.services, key: stackSigningKey(config) });
  const reportError = (error: unknown, request?: Request) => {
    const err = error instanceof Error ? error : new Error(String(error));
    log.error({ err, path: request && new URL(request.url).pathname }, err.message);
    (async () => definition.onError?.(err, request))().catch((failure) =>
      log.error({ err: failure }, "The theme's onError failed."),
    );
  };

  const reportBackgroundError = (error: unknown) => (isOutage(error) ? log.debug(String(error)) : reportError(error));

  const redis = await createRedisStore(config, log);
  const secret = config.secret ? new SecretVerifier(config.secret, (tag) => cache.purge([tag])) : undefined;
  const cache = new Cache({
    budget: config.cacheSize * 2 ** 20,
    grace: config.grace ?? (config.ttl === 0 ? 0 : DEFAULT_GRACE_SECONDS),
    peers: [redis, workerChannel].filter((peers) => peers !== undefined),
    isOutage,
    onRefreshError: reportBackgroundError,
    onPurge(tags, dropped) {
      secret?.markDelivered(tags);
      pages.handlePurge(dropped);
      wordpressFiles.handlePurge(tags);
    },
  });
  const wordpressFiles = new WordPressFiles(config.cacheSize * 2 ** 20 * FILE_CACHE_SHARE);
  const cdn = new CdnPurger({ onPurge: definition.onPurge?.bind(definition), counters, log });
  const sources = createSourceManager(config, theme, cache, {
    counters,
    log,
    profiler,
    onSourceChange: async () => void (await cdn.purge([PURGE_ALL_TAG])),
  });
  const { wordpress } = sources;
  const purger: CachePurger = new CachePurger({
    wordpress,
    health: sources.health,
    prefix,
    log,
    counters,
    cdn,
    isReadByMostPages: (tag) => pages.isReadByMostPages(tag),
  });
  const renderer = new Renderer({ wordpress, theme, profiler, timeout: config.renderTimeout });
  const pages: PageCache = new PageCache({
    cache,
    pageCache: config.pageCache,
    rewarm: config.rewarm,
    onRewarmError: reportBackgroundError,
    render: (url, headers) => renderer.page(url, headers),
  });
  theme.connection = {
    purge: (tags) => purger.purgeTags(tags),
    blankPage: async () => (await renderer.contextFor(queryForObject())).page,
  };

  const localMetrics = () => ({
    ...counters,
    cdn_pending_tags: cdn.pending,
    cache_entries: cache.memory.count,
    cache_bytes: cache.memory.bytes,
  });
  if (workerChannel) workerChannel.ownMetrics = localMetrics;
  const heartbeat = secret && setInterval(() => void sources.refresh(), HEARTBEAT_MILLISECONDS).unref();
  const close = async () => {
    clearInterval(heartbeat);
    pages.close();
    purger.close();
    cdn.close();
    redis?.close();
    await sources.close();
  };
  try {
    if (redis) await connectRedis(redis);
    await theme.start(dev ? rethrow : reportError);
    redis?.shareEntries(buildHash(config, theme));
    await wordpress.site();
  } catch (error) {
    await close();
    throw error;
  }

  const purge = (request: PurgeRequest) => purger.purge(request);
  const routerOptions: RouterOptions = {
    prefix,
    secret,
    counters,
    log,
    purge,
    assets: theme.assets,
    routeTable: theme.routeTable,
    runner: renderer,
    pages,
    formService: createFormService({ sources, renderer, log, purge: (tags) => purger.purgeTags(tags) }),
    passwordCookies: new PasswordCookies(config.secret ?? cookieKey, publicUrl),
    proxies,
    wordpressFiles,
    relayService: createRelayService(sources, renderer),
    relayLimits: { maxBody: config.relayMaxBody * 2 ** 20, rate: config.relayRate },
    cdnIsPurged: definition.onPurge !== undefined,
    maxBody: config.maxBody * 2 ** 20,
    preview: (...args) => renderer.withWordPress(sources.isolated()).preview(...args),
    health: async () => ({
      ...(await Promise.race([
        sources.refresh(),
        sleep(HEALTH_TIMEOUT_MILLISECONDS, { wordpress: false, plugin: false }, { ref: false }),
      ])),
      redis: redis?.isReachable ?? null,
      cdn: cdn.isUpToDate,
    }),
    metrics: async () => ((await workerChannel?.peerMetrics()) ?? []).reduce(addMetrics, localMetrics()),
    onError(error, request) {
      const response = errorResponse(error);
      counters.page_errors_total += 1;
      if (profiler?.report) profiler.report.error = error;
      if (response.status === 500) reportError(error, request);
      else log.warn({ path: new URL(request.url).pathname }, error.message);
      return response;
    },
  };
  return {
    fetch: createRouter(routerOptions),
    fastPath: createFastPath(routerOptions),
    purge,
    close,
    theme,
    purgeCdnAfterDeploy: async () => definition.onPurge && purgeCdnAfterDeploy(cdn, config, buildHash(config, theme)),
  };
}

function parseTrustedProxies({ trustProxy }: Config): TrustedProxies {
  try {
    return new TrustedProxies(trustProxy);
  } catch (cause) {
    throw new SetupError(`WP_NODE_TRUST_PROXY: ${(cause as Error).message}`, { cause });
  }
}
