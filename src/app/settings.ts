import { z } from 'zod';
import { credentialsIn, httpUrl, integer, number, onOrOff, pairs } from './setting-types.ts';

/**
 * A mistake in the settings or the theme. The message gives the cause and the fix, so no stack trace is needed.
 *
 * @example
 * ```ts
 * import { createApp, SetupError } from 'wp-node';
 *
 * try {
 *   await createApp({ url: 'https://cms.example.com', theme: './missing' });
 * } catch (error) {
 *   if (!(error instanceof SetupError)) throw error;
 *   console.error(error.message);
 * }
 * ```
 */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

/**
 * The options of `createApp`. Only `url` is required.
 *
 * @example
 * ```ts
 * import type { Settings } from 'wp-node';
 *
 * const settings: Settings = {
 *   url: 'https://cms.example.com',
 *   publicUrl: 'https://www.example.com',
 *   secret: process.env.WP_NODE_SECRET,
 * };
 * ```
 */
export interface Settings {
  /** The URL of the WordPress site. A `name:password@` in it is used as `basicAuth`. */
  url: string;
  /** The theme's folder. Without it, `./theme` if there is one, or else the starter theme. */
  theme?: string;
  /** The frontend's URL. Without it, links are root-relative. */
  publicUrl?: string;
  /** Serves every site of the network whose first site is `url`. */
  network?: boolean;
  /** With `network`: the folders of sites' own themes, by a site's id, folder or domain. */
  themes?: Record<string, string>;
  /** For languages that have domains of their own: the frontend's URL, by the domain's URL on WordPress. */
  domains?: Record<string, string>;
  /** Seconds for which WordPress's data stays fresh. Default: 60, or a day with the plugin. 0 disables caching. */
  ttl?: number;
  /** Seconds for which an expired page is still served while WordPress is unavailable. */
  grace?: number;
  /** The timeout for one request to WordPress, in seconds. */
  timeout?: number;
  /** The maximum number of concurrent requests to WordPress. */
  concurrency?: number;
  /** False renders each request. Data and composers stay cached. */
  pageCache?: boolean;
  /** `ignore` caches a page even if WordPress forbids it with `DONOTCACHEPAGE` or no-cache headers. */
  noCache?: 'obey' | 'ignore';
  /** Without the plugin, `off` skips requesting WordPress's own page, and so its access checks, redirects and noindex. */
  checkPages?: 'on' | 'off';
  /** Whether visitors' forms, AJAX and REST requests go to WordPress. Default: on with the plugin, but off with `basicAuth`. */
  relay?: 'on' | 'off';
  /** The timeout for one relayed request, in seconds. */
  relayTimeout?: number;
  /** The maximum body size of a relayed request, in megabytes. */
  relayMaxBody?: number;
  /** How many requests of one IP address are relayed in a minute. */
  relayRate?: number;
  /** Who serves uploads. */
  media?: 'wordpress' | 'frontend';
  /** Who gets 103 Early Hints. `auto` leaves out requests that come through a proxy. */
  earlyHints?: 'auto' | 'on' | 'off';
  /** How many of the most requested pages are rebuilt in the background after a purge. 0 rebuilds none. */
  rewarm?: number;
  /** The memory cache's budget, in megabytes. */
  cacheSize?: number;
  /** A `redis://` or `rediss://` URL, to share the cache between instances. */
  redis?: string;
  /** Shared with WordPress. Without it, the webhook is off. */
  secret?: string;
  username?: string;
  /** An Application Password of `username`, for reading menus and settings. */
  appPassword?: string;
  /** The maximum body size of a request to one of the theme's routes, in megabytes. */
  maxBody?: number;
  /** `name:password`, for a staging site behind HTTP Basic authentication. */
  basicAuth?: string;
  /** Comma-separated IP addresses or ranges of reverse proxies. Only their `X-Forwarded-For` is trusted. */
  trustProxy?: string;
  /** The render timeout for one page, in seconds. */
  renderTimeout?: number;
  /** Replacements for the theme's services, for example in a test. */
  services?: object;
  logLevel?: 'debug' | 'info' | 'warn' | 'error' | 'silent';
}

/** How a user names each setting: its environment variable, and its flag if it has one. */
export const SETTING_NAMES = {
  url: ['WP_URL', '--url'],
  theme: ['WP_NODE_THEME', '--theme'],
  host: ['HOST', '--host'],
  port: ['PORT', '--port'],
  publicUrl: ['WP_NODE_URL', '--public-url'],
  network: ['WP_NODE_NETWORK', '--network'],
  themes: ['WP_NODE_THEMES'],
  domains: ['WP_NODE_DOMAINS'],
  ttl: ['WP_NODE_TTL', '--ttl'],
  grace: ['WP_NODE_GRACE'],
  timeout: ['WP_NODE_TIMEOUT'],
  concurrency: ['WP_NODE_CONCURRENCY'],
  cacheSize: ['WP_NODE_CACHE_SIZE'],
  rewarm: ['WP_NODE_REWARM'],
  noCache: ['WP_NODE_NO_CACHE'],
  checkPages: ['WP_NODE_CHECK_PAGES'],
  relay: ['WP_NODE_RELAY'],
  relayTimeout: ['WP_NODE_RELAY_TIMEOUT'],
  relayMaxBody: ['WP_NODE_RELAY_MAX_BODY'],
  relayRate: ['WP_NODE_RELAY_RATE'],
  media: ['WP_NODE_MEDIA'],
  earlyHints: ['WP_NODE_EARLY_HINTS'],
  maxBody: ['WP_NODE_MAX_BODY'],
  renderTimeout: ['WP_NODE_RENDER_TIMEOUT'],
  trustProxy: ['WP_NODE_TRUST_PROXY'],
  basicAuth: ['WP_BASIC_AUTH'],
  redis: ['REDIS_URL', '--redis'],
  workers: ['WP_NODE_WORKERS', '--workers'],
  secret: ['WP_NODE_SECRET'],
  username: ['WP_USERNAME'],
  appPassword: ['WP_APP_PASSWORD'],
  logLevel: ['WP_NODE_LOG_LEVEL'],
} as const;

const DOMAINS_EXAMPLE = 'https://fr.cms.example.com=https://fr.example.com';

export const listenSchema = z.object({
  host: z.string().default('127.0.0.1'),
  port: integer('a port from 0 to 65535', 0, 65_535).default(3000),
  workers: integer('a number of processes from 1 to 256', 1, 256).default(1),
  publicUrl: httpUrl('https://www.example.com').optional(),
  secret: z.string().min(1, 'must not be empty').optional(),
});

const siteSchema = z
  .object({
    ...listenSchema.pick({ publicUrl: true, secret: true }).shape,
    url: httpUrl('https://example.com'),
    theme: z.string().optional(),
    network: onOrOff.default(false),
    themes: pairs(z.string().min(1), z.string('must be pairs such as shop=themes/shop'), 'shop=themes/shop'),
    domains: pairs(httpUrl(DOMAINS_EXAMPLE), httpUrl(DOMAINS_EXAMPLE), DOMAINS_EXAMPLE).transform((all) =>
      all.map(([home, frontend]) => ({ home, frontend })),
    ),
    ttl: number('a number of seconds, such as 60', 0).optional(),
    grace: number('a number of seconds, such as 86400', 0).optional(),
    timeout: number('a number of seconds, such as 8', 0.01, 3600).default(8),
    concurrency: integer('a number of requests, such as 8', 1).default(8),
    pageCache: z.boolean().default(true),
    noCache: z.enum(['obey', 'ignore'], 'must be obey or ignore').default('obey'),
    checkPages: z.enum(['on', 'off'], 'must be on or off').default('on'),
    relay: z.enum(['on', 'off'], 'must be on or off').optional(),
    relayTimeout: number('a number of seconds, such as 60', 0.01, 3600).default(60),
    relayMaxBody: number('a number of megabytes, such as 32', 0).default(32),
    relayRate: integer('a number of requests in a minute, such as 300', 1).default(300),
    earlyHints: z.enum(['auto', 'on', 'off'], 'must be auto, on or off').default('auto'),
    media: z.enum(['wordpress', 'frontend'], 'must be wordpress or frontend').default('wordpress'),
    cacheSize: number('a number of megabytes, such as 128', 1).default(128),
    rewarm: integer('a number of pages, such as 50', 0).default(50),
    maxBody: number('a number of megabytes, such as 1', 0).default(1),
    renderTimeout: number('a number of seconds, such as 30', 0.01, 3600).default(30),
    trustProxy: z.string().optional(),
    basicAuth: z
      .string()
      .regex(/^[^:]+:/, 'must be a name and a password, as in name:password')
      .optional(),
    redis: z
      .string()
      .refine((url) => !/^[\w+-]*sentinel|[?&]sentinel/i.test(url), unsupportedRedisMessage('Sentinel'))
      .refine((url) => !/^[\w+-]*cluster|:\d+,[^@]*$/i.test(url), unsupportedRedisMessage('Cluster'))
      .pipe(z.url({ protocol: /^rediss?$/, error: 'must be an address such as redis://127.0.0.1:6379' }))
      .optional(),
    username: z.string().optional(),
    appPassword: z.string().optional(),
    logLevel: z
      .enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent')
      .default('info'),
  })
  .refine(({ username, appPassword }) => !username === !appPassword, {
    path: ['username'],
    error: 'and WP_APP_PASSWORD go together: set both, or neither',
  });

/** Credentials in the URL move to `basicAuth`, so that the URL is safe to print. */
export const settingsSchema = z.preprocess(
  (settings: Partial<Settings>) => ({ ...settings, basicAuth: credentialsIn(settings.url) ?? settings.basicAuth }),
  siteSchema,
);

/** The settings after validation, with their defaults. */
export type Config = z.infer<typeof settingsSchema>;

export function unsupportedRedisMessage(kind: 'Sentinel' | 'Cluster'): string {
  return `names a Redis ${kind}, which wp-node does not support. Give the address of one primary server, or of a proxy that finds it`;
}

/** A warning if WordPress's URL had to be normalized. */
export function urlNormalizationWarning(input: string, { url }: Config): string | undefined {
  if (input.replace(/\/\/[^/]*@/, '//') === url) return undefined;
  return `The address of WordPress is taken to be ${url}. Write --url or WP_URL that way.`;
}

/** Throws a `SetupError` for invalid settings. The message omits the value, which may be a secret. */
export function parseSettings<T>(schema: z.ZodType<T>, settings: object): T {
  const result = schema.safeParse(settings);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const key = String(issue?.path[0]);
  const names: readonly string[] = SETTING_NAMES[key as keyof typeof SETTING_NAMES] ?? [key];
  throw new SetupError(`${names.toReversed().join(' or ')} ${issue?.message}.`);
}
