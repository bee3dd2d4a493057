import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, pino } from 'pino';
import { Cache } from '../cache/index.ts';
import { ThemeCache } from '../composers/index.ts';
import {
  addCounts,
  type Counts,
  createRouter,
  Pages,
  type PurgeRequest,
  Secret,
  StaticFiles,
  zeroCounts,
} from '../http/index.ts';
import { isOutage, WordPress } from '../wordpress/index.ts';
import { type LoadedTheme, loadTheme } from './load-theme.ts';
import { blocksOf, offeringsOf } from './offerings.ts';
import { Purger } from './purger.ts';
import { redisFor } from './redis.ts';
import { Renderer } from './render.ts';
import { type Config, parseSettings, type Settings, settingsSchema } from './settings.ts';
import type { Siblings } from './workers.ts';

/** One site, ready to answer. */
export interface App {
  /** Answers a request, as the `fetch` of Hono, Deno and Bun does. */
  fetch(request: Request): Promise<Response>;
  /** Does what the webhook does with this body. */
  purge(request: PurgeRequest): Promise<void>;
  /** Closes its connections. */
  close(): Promise<void>;
}

/** A health check must answer promptly even while WordPress hangs. */
const HEALTH_MILLISECONDS = 1500;
const HEARTBEAT_MILLISECONDS = 30_000;
const GRACE_SECONDS = 86_400;

/** Loads the theme and connects to WordPress. Rejects, with the cause and the cure, if either cannot be done. */
export function createApp(settings: Settings): Promise<App> {
  return assemble(settings);
}

/** The one place where the parts meet. */
export async function assemble(settings: Settings, siblings?: Siblings): Promise<App> {
  const config = parseSettings(settingsSchema, settings);
  const { publicUrl = '' } = config;
  const prefix = URL.parse(publicUrl)?.pathname.replace(/\/$/, '') ?? '';
  const log = pino({ level: config.logLevel }, process.stderr);
  const counts = zeroCounts();
  const theme = await loadTheme(config.theme);
  const { definition } = theme;

  const redis = await redisFor(config, theme.folder, log);
  const secret = config.secret ? new Secret(config.secret, (tag) => cache.purge([tag])) : undefined;
  const cache = new Cache({
    budget: config.cacheSize * 2 ** 20,
    grace: config.grace ?? (config.ttl === 0 ? 0 : GRACE_SECONDS),
    peers: [redis, siblings].filter((peers) => peers !== undefined),
    isOutage,
    onRefreshError: (err) =>
      log[isOutage(err) ? 'debug' : 'error']({ err }, 'An expired entry could not be refreshed.'),
    onPurge: (tags) => secret?.noteDeliveries(tags),
  });
  const wordpress = connect(config, theme, cache, counts, log);
  const purger = new Purger({ wordpress, prefix, log, counts, onPurge: definition.onPurge?.bind(definition) });

  const files = new StaticFiles(join(theme.folder, 'public'));
  const themeCache = new ThemeCache(theme.bindings, (tags) => purger.purgeTags(tags));
  const shared = { asset: (name: string) => publicUrl + files.versioned(name), ...definition.share };
  const renderer = new Renderer(wordpress, theme, themeCache, shared);
  const report = () => ({ ...counts, cache_entries: cache.memory.count, cache_bytes: cache.memory.bytes });
  if (siblings) siblings.report = report;

  const router = createRouter({
    ...{ prefix, files, secret, counts, log },
    pages: new Pages(cache, (...args) => renderer.page(...args), config.pageCache),
    cdnIsPurged: definition.onPurge !== undefined,
    purge: (request) => purger.purge(request),
    preview: (...args) => renderer.preview(...args),
    health: async () => ({
      ...(await Promise.race([
        wordpress.check(),
        sleep(HEALTH_MILLISECONDS, { wordpress: false, plugin: false }, { ref: false }),
      ])),
      redis: redis?.isReachable ?? null,
    }),
    metrics: async () => ((await siblings?.counts()) ?? []).reduce(addCounts, report()),
  });

  const heartbeat = config.secret
    ? setInterval(() => void wordpress.check(), HEARTBEAT_MILLISECONDS).unref()
    : undefined;
  const close = async () => {
    clearInterval(heartbeat);
    purger.close();
    redis?.close();
    await wordpress.close();
  };
  try {
    await redis?.connect();
    await wordpress.site();
    await definition.boot?.({ cache: themeCache });
  } catch (error) {
    await close();
    throw error;
  }
  return { fetch: async (request) => router.fetch(request), purge: (request) => purger.purge(request), close };
}

function connect(config: Config, theme: LoadedTheme, cache: Cache, counts: Counts, log: Logger): WordPress {
  const { url, username, appPassword, concurrency, ttl, secret } = config;
  return new WordPress({
    ...{ url, concurrency, ttl, secret, cache },
    offerings: offeringsOf(theme),
    blocks: blocksOf(theme),
    credentials: username && appPassword ? { username, password: appPassword } : undefined,
    timeout: config.timeout * 1000,
    frontend: config.publicUrl ?? '',
    stated: theme.definition.options ?? {},
    warn: (message) => log.warn(message),
    onRequest({ status, milliseconds }) {
      counts.wordpress_requests_total += 1;
      counts.wordpress_failures_total += Number(status === 0 || status >= 500);
      counts.wordpress_request_seconds_total += milliseconds / 1000;
    },
  });
}
