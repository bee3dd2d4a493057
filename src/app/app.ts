import { join } from 'node:path';
import { pino } from 'pino';
import { Cache } from '../cache/index.ts';
import { ThemeCache } from '../composers/index.ts';
import { createRouter, Pages, type PurgeRequest, purgeKeys, Secret, StaticFiles, zeroCounts } from '../http/index.ts';
import { isOutage, WordPress } from '../wordpress/index.ts';
import { loadTheme } from './load-theme.ts';
import { Purger } from './purger.ts';
import { createRender } from './render.ts';
import { parseSettings, type Settings, settingsSchema } from './settings.ts';

/** One site, ready to answer. */
export interface App {
  /** Answers a request, as the `fetch` of Hono, Deno and Bun does. */
  fetch(request: Request): Promise<Response>;
  /** Does what the webhook does with this body. */
  purge(request: PurgeRequest): Promise<void>;
  /** Closes its connections. */
  close(): Promise<void>;
}

/** Loads the theme and connects to WordPress. Rejects, with the cause and the cure, if either cannot be done. */
export async function createApp(settings: Settings): Promise<App> {
  const config = parseSettings(settingsSchema, settings);
  const { publicUrl = '', username, appPassword } = config;
  const log = pino({ level: config.logLevel }, process.stderr);
  const counts = zeroCounts();
  const theme = await loadTheme(config.theme);
  const { definition } = theme;

  const cache = new Cache({
    budget: config.cacheSize * 2 ** 20,
    grace: config.grace,
    isOutage,
    onRefreshError: (err) =>
      isOutage(err) ? log.debug((err as Error).message) : log.error({ err }, 'A refresh failed.'),
  });
  const wordpress = new WordPress({
    url: config.url,
    credentials: username && appPassword ? { username, password: appPassword } : undefined,
    timeout: config.timeout * 1000,
    concurrency: config.concurrency,
    cache,
    ttl: config.ttl,
    frontend: publicUrl,
    stated: definition.options ?? {},
    warn: (message) => log.warn(message),
    onRequest({ status, milliseconds }) {
      counts.wordpress_requests_total += 1;
      counts.wordpress_failures_total += Number(status === 0 || status >= 500);
      counts.wordpress_request_seconds_total += milliseconds / 1000;
    },
  });

  const purgeTags = async (tags: string[]) => {
    if (tags.length === 0) return;
    cache.purge(tags);
    try {
      await definition.onPurge?.(purgeKeys(tags));
    } catch (err) {
      log.error({ err }, "The theme's onPurge failed, so the CDN may be stale.");
    }
  };
  const purger = new Purger(wordpress, purgeTags, publicUrl, log);
  const purge = async (request: PurgeRequest) => {
    await purger.purge(request);
    counts.purges_total += 1;
    log.info({ purge: request }, 'Purged.');
  };

  const files = new StaticFiles(join(theme.folder, 'public'));
  const themeCache = new ThemeCache(theme.bindings, purgeTags);
  const shared = { asset: (name: string) => publicUrl + files.versioned(name), ...definition.share };
  const router = createRouter({
    prefix: URL.parse(publicUrl)?.pathname.replace(/\/$/, '') ?? '',
    pages: new Pages(cache, createRender(wordpress, theme, themeCache, shared), config.pageCache),
    files,
    secret: config.secret ? new Secret(config.secret) : undefined,
    cdnIsPurged: definition.onPurge !== undefined,
    counts,
    log,
    purge,
    health: async () => ({ wordpress: await wordpress.isReachable(), plugin: false, redis: null }),
    metrics: async () => ({ ...counts, cache_entries: cache.memory.count, cache_bytes: cache.memory.bytes }),
  });

  const close = async () => {
    purger.close();
    await wordpress.close();
  };
  try {
    await wordpress.site();
    await definition.boot?.({ cache: themeCache });
  } catch (error) {
    await close();
    throw error;
  }
  return { fetch: async (request) => router.fetch(request), purge, close };
}
