import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { Cache, EVERYTHING } from '../cache/index.ts';
import {
  addCounts,
  type Caller,
  createRouter,
  createShortcut,
  errorResponse,
  Keyring,
  Pages,
  Proxies,
  type PurgeRequest,
  type RouterOptions,
  Secret,
  type Shortcut,
  zeroCounts,
} from '../http/index.ts';
import { queryAbout } from '../query/index.ts';
import { isOutage } from '../rest/index.ts';
import { folderOf } from '../support/index.ts';
import { connect } from './connect.ts';
import { createDesk } from './form-service.ts';
import type { Inspector } from './inspector.ts';
import { loadTheme } from './load-theme.ts';
import { Purger } from './purger.ts';
import { buildOf, redisFor, viewKeyFor } from './redis.ts';
import { Renderer } from './renderer.ts';
import { type Config, describeTidying, parseSettings, type Settings, SetupError, settingsSchema } from './settings.ts';
import { RunningTheme, rethrow } from './theme-runtime.ts';
import type { Siblings } from './worker-channel.ts';

/** One site, ready to answer. */
export interface App {
  /** Answers a request, as the `fetch` of Hono, Deno and Bun does. Comments and password guesses need the caller's address. */
  fetch(request: Request, caller?: Caller): Promise<Response>;
  /** Does what the webhook does with this body. */
  purge(request: PurgeRequest): Promise<void>;
  /** Closes its connections. */
  close(): Promise<void>;
}

/** What the commands add to an app. */
interface Extras {
  siblings?: Siblings;
  /** What the workers of one server seal cookies with, where there is no secret. */
  seal?: string;
  inspector?: Inspector;
  /** Loads the theme afresh, and lets none of its mistakes pass. */
  dev?: boolean;
}

/** A health check must answer promptly even while WordPress hangs. */
const HEALTH_MILLISECONDS = 1500;
const HEARTBEAT_MILLISECONDS = 30_000;
const GRACE_SECONDS = 86_400;

/** Loads the theme and connects to WordPress. Rejects, with the cause and the cure, if either cannot be done. */
export async function createApp(settings: Settings): Promise<App> {
  const { fetch, purge, close } = await assemble(settings);
  return { fetch, purge, close };
}

/** The one place where the parts meet. */
export async function assemble(
  settings: Settings,
  { siblings, seal, inspector, dev }: Extras = {},
): Promise<App & { theme: RunningTheme; shortcut: Shortcut }> {
  const config = parseSettings(settingsSchema, settings);
  const { publicUrl } = config;
  const prefix = folderOf(publicUrl ?? '');
  const proxies = proxiesOf(config);
  const log = pino({ level: config.logLevel }, process.stderr);
  const tidying = describeTidying(settings.url, config);
  if (tidying) log.warn(tidying);
  const counts = zeroCounts();
  const files = await loadTheme(config.theme, dev);
  const { definition } = files;
  const theme = new RunningTheme(files, { publicUrl, dev, services: settings.services, key: viewKeyFor(config) });
  const reportError = (error: unknown, request?: Request) => {
    const err = error instanceof Error ? error : new Error(String(error));
    log.error({ err, path: request && new URL(request.url).pathname }, err.message);
    (async () => definition.onError?.(err, request))().catch((failure) =>
      log.error({ err: failure }, "The theme's onError failed."),
    );
  };

  const reportUnseen = (error: unknown) => (isOutage(error) ? log.debug(String(error)) : reportError(error));

  const redis = await redisFor(config, log);
  const secret = config.secret ? new Secret(config.secret, (tag) => cache.purge([tag])) : undefined;
  const cache = new Cache({
    budget: config.cacheSize * 2 ** 20,
    grace: config.grace ?? (config.ttl === 0 ? 0 : GRACE_SECONDS),
    peers: [redis, siblings].filter((peers) => peers !== undefined),
    isOutage,
    onRefreshError: reportUnseen,
    onPurge(tags, dropped) {
      secret?.noteDeliveries(tags);
      pages.notePurge(dropped);
    },
  });
  const sources = connect(config, theme, cache, {
    counts,
    log,
    inspector,
    onSourceChange: () => purger.tellCdn([EVERYTHING]),
  });
  const { wordpress } = sources;
  const purger: Purger = new Purger({
    wordpress,
    health: sources.health,
    prefix,
    log,
    counts,
    onPurge: definition.onPurge?.bind(definition),
  });
  const renderer = new Renderer({ wordpress, theme, inspector, timeout: config.renderTimeout });
  const pages = new Pages({
    ...{ cache, pageCache: config.pageCache, rewarm: config.rewarm, onRewarmError: reportUnseen },
    render: (address, headers) => renderer.page(address, headers),
  });
  theme.backend = {
    purge: (tags) => purger.purgeTags(tags),
    blankPage: async () => (await renderer.stageFor(queryAbout())).page,
  };

  const ownCounts = () => ({ ...counts, cache_entries: cache.memory.count, cache_bytes: cache.memory.bytes });
  if (siblings) siblings.report = ownCounts;
  const heartbeat = secret && setInterval(() => void sources.refresh(), HEARTBEAT_MILLISECONDS).unref();
  const close = async () => {
    clearInterval(heartbeat);
    pages.close();
    purger.close();
    redis?.close();
    await sources.close();
  };
  try {
    await redis?.connect();
    await theme.start(dev ? rethrow : reportError);
    redis?.shareEntries(buildOf(config, theme));
    await wordpress.site();
  } catch (error) {
    await close();
    throw error;
  }

  const purge = (request: PurgeRequest) => purger.purge(request);
  const routing: RouterOptions = {
    ...{ prefix, secret, counts, log, purge, assets: theme.assets, table: theme.table, runner: renderer },
    pages,
    desk: createDesk({ sources, renderer, log, purge: (tags) => purger.purgeTags(tags) }),
    keyring: new Keyring(config.secret ?? seal, publicUrl),
    proxies,
    cdnIsPurged: definition.onPurge !== undefined,
    maxBody: config.maxBody * 2 ** 20,
    preview: (...args) => renderer.over(sources.isolated()).preview(...args),
    health: async () => ({
      ...(await Promise.race([
        sources.refresh(),
        sleep(HEALTH_MILLISECONDS, { wordpress: false, plugin: false }, { ref: false }),
      ])),
      redis: redis?.isReachable ?? null,
    }),
    metrics: async () => ((await siblings?.counts()) ?? []).reduce(addCounts, ownCounts()),
    onError(error, request) {
      const response = errorResponse(error);
      counts.page_errors_total += 1;
      if (inspector?.report) inspector.report.error = error;
      if (response.status === 500) reportError(error, request);
      else log.warn({ path: new URL(request.url).pathname }, error.message);
      return response;
    },
  };
  return { fetch: createRouter(routing), shortcut: createShortcut(routing), purge, close, theme };
}

function proxiesOf({ trustProxy }: Config): Proxies {
  try {
    return new Proxies(trustProxy);
  } catch (cause) {
    throw new SetupError(`WP_NODE_TRUST_PROXY: ${(cause as Error).message}`, { cause });
  }
}
