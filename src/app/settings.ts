import { unescape as percentDecode } from 'node:querystring';
import { z } from 'zod';

/** What a user got wrong. Its message names the cause and the cure, and is all that they need to see. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

export interface Settings {
  /** The WordPress site. A `name:password@` in it is taken as `basicAuth`. */
  url: string;
  /** The theme's folder. Without it, `./theme` if there is one, or else the starter theme. */
  theme?: string;
  /** The frontend's address. Without it, links are root-relative. */
  publicUrl?: string;
  /** Seconds for which WordPress's data counts as fresh: 60, or a day when the plugin is connected. 0 keeps nothing. */
  ttl?: number;
  /** Seconds for which an expired page is served while WordPress is away. */
  grace?: number;
  /** Seconds that WordPress has to answer one request. */
  timeout?: number;
  /** How many requests WordPress is sent at once. */
  concurrency?: number;
  /** False renders each request. Data and composers stay cached. */
  pageCache?: boolean;
  /** `ignore` caches a page even if WordPress forbids it with `DONOTCACHEPAGE` or no-cache headers. */
  noCache?: 'obey' | 'ignore';
  /** Without the plugin, `off` saves the request for WordPress's own page, and loses its refusals, redirects and noindex. */
  checkPages?: 'on' | 'off';
  /** How many of the most visited pages that a purge drops are rebuilt in the background. 0 rebuilds none. */
  rewarm?: number;
  /** The memory cache's budget, in megabytes. */
  cacheSize?: number;
  /** A `redis://` or `rediss://` address, to share the cache between instances. */
  redis?: string;
  /** Shared with WordPress. Without it, the webhook is off. */
  secret?: string;
  username?: string;
  /** An Application Password of `username`, for reading menus and settings. */
  appPassword?: string;
  /** Megabytes that a request to one of the theme's routes may carry. */
  maxBody?: number;
  /** `name:password`, for a staging site behind HTTP Basic authentication. */
  basicAuth?: string;
  /** The addresses or ranges of the proxies in front, with commas between. Only their `X-Forwarded-For` is believed. */
  trustProxy?: string;
  /** Seconds that one page has to render. */
  renderTimeout?: number;
  /** Stand in for the theme's own services, as in a test. */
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
  ttl: ['WP_NODE_TTL', '--ttl'],
  grace: ['WP_NODE_GRACE'],
  timeout: ['WP_NODE_TIMEOUT'],
  concurrency: ['WP_NODE_CONCURRENCY'],
  cacheSize: ['WP_NODE_CACHE_SIZE'],
  rewarm: ['WP_NODE_REWARM'],
  noCache: ['WP_NODE_NO_CACHE'],
  checkPages: ['WP_NODE_CHECK_PAGES'],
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

function number(meaning: string, least: number, most = Number.MAX_SAFE_INTEGER) {
  return z.coerce.number(`must be ${meaning}`).min(least, `must be ${meaning}`).max(most, `must be ${meaning}`);
}

function whole(meaning: string, least: number, most?: number) {
  return number(meaning, least, most).refine(Number.isInteger, `must be ${meaning}`);
}

function parseTyped(typed: string): URL | null {
  const text = typed.trim();
  const isLocal = /^(?:[^/]*@)?(localhost|127\.|\[::1\])/.test(text);
  return URL.parse(text.includes('://') ? text : `${isLocal ? 'http' : 'https'}://${text}`);
}

/** The `name:password` in an address, if it has them. */
function loginIn(typed: unknown): string | undefined {
  const url = typeof typed === 'string' ? parseTyped(typed) : null;
  return url?.username ? percentDecode(`${url.username}:${url.password}`) : undefined;
}

/** An address as people type it: perhaps without its scheme, or copied from wp-admin or the REST API. */
function address(example: string) {
  const message = `must be an address such as ${example}`;
  return z.string(message).transform((typed, context) => {
    const url = parseTyped(typed);
    // A password with / or # in it would be taken for part of the address, and printed.
    if (url && /[^/]@/.test(url.pathname + url.search + url.hash)) {
      context.addIssue('has a password that is not percent-encoded. Put the login in WP_BASIC_AUTH');
      return z.NEVER;
    }
    if (url && /^https?:$/.test(url.protocol)) {
      return url.origin + url.pathname.replace(/\/(wp-json|wp-admin|wp-login\.php|index\.php)(\/.*)?$|\/+$/, '');
    }
    context.addIssue(message);
    return z.NEVER;
  });
}

export const listenSchema = z.object({
  host: z.string().default('127.0.0.1'),
  port: whole('a port from 0 to 65535', 0, 65_535).default(3000),
  workers: whole('a number of processes from 1 to 256', 1, 256).default(1),
  publicUrl: address('https://www.example.com').optional(),
  secret: z.string().min(1, 'must not be empty').optional(),
});

const siteSchema = z
  .object({
    ...listenSchema.pick({ publicUrl: true, secret: true }).shape,
    url: address('https://example.com'),
    theme: z.string().optional(),
    ttl: number('a number of seconds, such as 60', 0).optional(),
    grace: number('a number of seconds, such as 86400', 0).optional(),
    timeout: number('a number of seconds, such as 8', 0.01, 3600).default(8),
    concurrency: whole('a number of requests, such as 8', 1).default(8),
    pageCache: z.boolean().default(true),
    noCache: z.enum(['obey', 'ignore'], 'must be obey or ignore').default('obey'),
    checkPages: z.enum(['on', 'off'], 'must be on or off').default('on'),
    cacheSize: number('a number of megabytes, such as 128', 1).default(128),
    rewarm: whole('a number of pages, such as 50', 0).default(50),
    maxBody: number('a number of megabytes, such as 1', 0).default(1),
    renderTimeout: number('a number of seconds, such as 30', 0.01, 3600).default(30),
    trustProxy: z.string().optional(),
    basicAuth: z
      .string()
      .regex(/^[^:]+:/, 'must be a name and a password, as in name:password')
      .optional(),
    redis: z.url({ protocol: /^rediss?$/, error: 'must be an address such as redis://127.0.0.1:6379' }).optional(),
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

/** A login in the address moves to `basicAuth`, so that the address is safe to print. */
export const settingsSchema = z.preprocess(
  (given: Partial<Settings>) => ({ ...given, basicAuth: loginIn(given.url) ?? given.basicAuth }),
  siteSchema,
);

/** A warning, if WordPress's address had to be tidied. */
export function urlNormalizationWarning(typed: string, { url }: Config): string | undefined {
  if (typed.replace(/\/\/[^/]*@/, '//') === url) return undefined;
  return `The address of WordPress is taken to be ${url}. Write --url or WP_URL that way.`;
}

export type Config = z.infer<typeof settingsSchema>;

/** The message never repeats a value, which may be a secret. */
export function parseSettings<T>(schema: z.ZodType<T>, given: object): T {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const key = String(issue?.path[0]);
  const names: readonly string[] = SETTING_NAMES[key as keyof typeof SETTING_NAMES] ?? [key];
  throw new SetupError(`${names.toReversed().join(' or ')} ${issue?.message}.`);
}
