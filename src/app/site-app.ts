import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { Cache, type MemoryBudget, PURGE_ALL_TAG, type PurgeBroadcaster } from '../cache/index.ts';
import {
  type Caller,
  createFastPath,
  createRouter,
  EarlyHints,
  errorResponse,
  type FastPath,
  PageCache,
  PasswordCookies,
  type PurgeRequest,
  type RouterOptions,
  SecretVerifier,
} from '../http/index.ts';
import { queryForObject } from '../query/index.ts';
import { isOutage } from '../rest/index.ts';
import type { SourceManager } from '../sources/index.ts';
import { urlBasePath } from '../support/index.ts';
import { CachePurger } from './cache-purger.ts';
import { CdnPurger } from './cdn-purger.ts';
import { createSourceManager, type SourceOverrides } from './create-source-manager.ts';
import { purgeCdnAfterDeploy } from './deploy-purge.ts';
import { withErrorView } from './error-views.ts';
import { createFormService } from './form-service.ts';
import { loadTheme } from './load-theme.ts';
import { buildHash, stackSigningKey } from './redis.ts';
import { createRelayService } from './relay-service.ts';
import { Renderer } from './renderer.ts';
import { languageOfRequest } from './request-language.ts';
import type { RequestProfiler } from './request-profiler.ts';
import type { Config } from './settings.ts';
import { rethrow, ThemeRuntime } from './theme-runtime.ts';

/** What the sites of one process have in common. */
export interface SharedResources
  extends Pick<RouterOptions, 'log' | 'counters' | 'metrics' | 'proxies' | 'bodies' | 'wordpressFiles'> {
  budget: MemoryBudget;
  /** The connections to other processes, for the site of this name. */
  peersOf(site: string): PurgeBroadcaster[];
  redis: { isReachable: boolean } | undefined;
  services: object | undefined;
  /** The key with which a server's workers encrypt cookies when no secret is set. */
  cookieKey?: string;
  profiler?: RequestProfiler;
  /** Reloads the theme's modules, and throws on theme errors that production would tolerate. */
  dev?: boolean;
}

/** How a site that is not the process's first one differs from that. */
export interface SiteOverrides extends SourceOverrides {
  name?: string;
  /** A language's domain uses its site's cache, and so gets the same purges. */
  cache?: Cache;
}

/** The frontend of one site, at one URL. */
export interface SiteApp {
  fetch(request: Request, caller?: Caller): Promise<Response>;
  fastPath: FastPath;
  purge(request: PurgeRequest): Promise<void>;
  purgeCdnAfterDeploy(): Promise<void>;
  theme: ThemeRuntime;
  sources: SourceManager;
  cdn: CdnPurger;
  /** Runs the theme's providers. */
  start(): Promise<void>;
  close(): Promise<void>;
}

/** The health endpoint must respond quickly even while WordPress hangs. */
const HEALTH_TIMEOUT_MILLISECONDS = 1500;
const HEARTBEAT_MILLISECONDS = 30_000;
const DEFAULT_GRACE_SECONDS = 86_400;

/** Creates the parts of one site and connects them. It sends no request to WordPress. */
export async function createSiteApp(
  config: Config,
  shared: SharedResources,
  overrides: SiteOverrides = {},
): Promise<SiteApp> {
  const { log, counters, profiler, dev, services } = shared;
  const { publicUrl } = config;
  const { name = 'main', keyPrefix = '' } = overrides;
  const prefix = urlBasePath(publicUrl ?? '');
  const files = await loadTheme(config.theme, dev);
  const { definition } = files;
  const theme = new ThemeRuntime(files, { publicUrl, dev, services, log, key: stackSigningKey(config) });
  const reportError = errorReporter(theme, log);
  const reportBackgroundError = (error: unknown) => (isOutage(error) ? log.debug(String(error)) : reportError(error));

  const cache =
    overrides.cache ??
    new Cache({
      budget: shared.budget,
      grace: config.grace ?? (config.ttl === 0 ? 0 : DEFAULT_GRACE_SECONDS),
      peers: shared.peersOf(name),
      isOutage,
      onRefreshError: reportBackgroundError,
    });
  const secret = config.secret ? new SecretVerifier(config.secret, (tag) => cache.purge([tag])) : undefined;
  const cdn = new CdnPurger({ onPurge: definition.onPurge?.bind(definition), counters, log });
  const onSourceChange = async () => void (await cdn.purge([PURGE_ALL_TAG]));
  const sources = createSourceManager(config, theme, cache, { counters, log, profiler, onSourceChange }, overrides);
  const { wordpress, health } = sources;
  const renderer = new Renderer({ wordpress, theme, profiler, timeout: config.renderTimeout });
  const pages = new PageCache({
    cache,
    keyPrefix,
    pageCache: config.pageCache,
    rewarm: config.rewarm,
    onRewarmError: reportBackgroundError,
    maxRefreshes: Math.ceil(config.concurrency / 2),
    render: (url, headers) => renderer.page(url, headers),
  });
  const isReadByMostPages = (tag: string) => pages.isReadByMostPages(tag);
  const purger = new CachePurger({ wordpress, health, prefix, log, counters, cdn, isReadByMostPages });
  cache.onPurge((tags, dropped) => {
    secret?.markDelivered(tags);
    pages.handlePurge(dropped);
    shared.wordpressFiles.handlePurge(tags);
  });
  theme.connection = {
    purge: (tags) => purger.purgeTags(tags),
    blankPage: async () => (await renderer.contextFor(queryForObject())).page,
  };

  const languageOf = (request: Request) => languageOfRequest(request, wordpress, theme.translations);
  const routerOptions: RouterOptions = {
    ...shared,
    prefix,
    secret,
    pages,
    earlyHints: new EarlyHints(config.earlyHints),
    languageOf,
    purge: (request) => purger.purge(request),
    assets: theme.assets,
    routeTable: theme.routeTable,
    runner: renderer,
    formService: createFormService({
      sources,
      renderer,
      log,
      views: () => theme.registry.views,
      purge: (tags) => purger.purgeTags(tags),
    }),
    passwordCookies: new PasswordCookies(config.secret ?? shared.cookieKey, publicUrl),
    relayService: createRelayService(sources, renderer, config.relayTimeout),
    relayLimits: { maxBody: config.relayMaxBody * 2 ** 20, rate: config.relayRate },
    cdnIsPurged: definition.onPurge !== undefined,
    maxBody: config.maxBody * 2 ** 20,
    preview: (...args) => renderer.withWordPress(sources.isolated()).preview(...args),
    health: async () => ({
      ...(await Promise.race([
        sources.refresh(),
        sleep(HEALTH_TIMEOUT_MILLISECONDS, { wordpress: false, plugin: false }, { ref: false }),
      ])),
      redis: shared.redis?.isReachable ?? null,
      cdn: cdn.isUpToDate,
    }),
    async onError(error, request) {
      const response = errorResponse(error, languageOf(request));
      counters.page_errors_total += 1;
      if (profiler?.report) profiler.report.error = error;
      if (response.status === 500) reportError(error, request);
      else log.warn({ path: new URL(request.url).pathname }, error.message);
      return withErrorView(response, theme, languageOf(request)).catch((failure) => {
        reportError(failure);
        return response;
      });
    },
  };

  const heartbeat = secret && setInterval(() => void sources.refresh(), HEARTBEAT_MILLISECONDS).unref();
  let handlers: Pick<SiteApp, 'fetch' | 'fastPath'>;
  return {
    theme,
    sources,
    cdn,
    purge: routerOptions.purge,
    get fetch() {
      return handlers.fetch;
    },
    get fastPath() {
      return handlers.fastPath;
    },
    async start() {
      await theme.start(dev ? rethrow : reportError);
      handlers = { fetch: createRouter(routerOptions), fastPath: createFastPath(routerOptions) };
    },
    purgeCdnAfterDeploy: async () => definition.onPurge && purgeCdnAfterDeploy(cdn, config, buildHash(config, theme)),
    async close() {
      clearInterval(heartbeat);
      for (const part of [pages, purger, cdn]) part.close();
      await sources.close();
    },
  };
}

function errorReporter({ files }: ThemeRuntime, log: Logger): (error: unknown, request?: Request) => void {
  return (error, request) => {
    const err = error instanceof Error ? error : new Error(String(error));
    log.error({ err, path: request && new URL(request.url).pathname }, err.message);
    (async () => files.definition.onError?.(err, request))().catch((failure) =>
      log.error({ err: failure }, "The theme's onError failed."),
    );
  };
}
