import type { Logger } from 'pino';
import type { Cache } from '../cache/index.ts';
import type { Metrics } from '../http/index.ts';
import type { RestClientOptions } from '../rest/index.ts';
import { type DomainSettings, SourceManager } from '../sources/index.ts';
import { describeEditorSupport } from './editor-support.ts';
import type { RequestProfiler } from './request-profiler.ts';
import type { Config } from './settings.ts';
import type { ThemeRuntime } from './theme-runtime.ts';
import { blocksWithViews, describeThemeSupport, topLevelViews } from './theme-support.ts';

interface Observers {
  counters: Metrics;
  log: Logger;
  profiler: RequestProfiler | undefined;
  onSourceChange(): Promise<void>;
}

export interface SourceOverrides extends Pick<DomainSettings, 'domain'>, Pick<RestClientOptions, 'via'> {
  keyPrefix?: string;
}

export function clientOptionsOf(config: Config, warn: (message: string) => void): RestClientOptions {
  const { url, username, appPassword, concurrency, secret, basicAuth, timeout, publicUrl: frontend = '' } = config;
  const credentials = username && appPassword ? { username, password: appPassword } : undefined;
  return {
    url,
    concurrency,
    secret,
    basicAuth,
    credentials,
    frontend,
    warn,
    timeout: timeout * 1000,
    relayTimeout: config.relayTimeout * 1000,
  };
}

/** Creates the source manager for this theme. It sends no request to WordPress yet. */
export function createSourceManager(
  config: Config,
  theme: ThemeRuntime,
  cache: Cache,
  observers: Observers,
  { via, domain, keyPrefix = '' }: SourceOverrides,
): SourceManager {
  const { counters, log, profiler, onSourceChange } = observers;
  const { definition } = theme.files;
  let blocks: string[] | undefined;
  let views: string[] | undefined;
  return new SourceManager({
    ...clientOptionsOf(config, (message) => log.warn(message)),
    via,
    domain,
    domains: config.domains,
    cache,
    keyPrefix,
    onSourceChange,
    ttl: config.ttl,
    themeOptions: definition.options ?? {},
    // These are lazy, because providers may still add view folders.
    themeSupport: () => ({
      ...describeThemeSupport(definition, theme.registry.views),
      ...describeEditorSupport(theme),
    }),
    blocks: () => (blocks ??= blocksWithViews(theme.registry.views)),
    views: () => (views ??= topLevelViews(theme.registry.views)),
    relay: config.relay ? config.relay === 'on' : config.basicAuth ? false : undefined,
    servesMedia: config.media === 'frontend',
    restRoutes: definition.restRoutes ?? [],
    ignoresNoCache: config.noCache === 'ignore',
    checksPages: config.checkPages === 'on',
    onRequest(request) {
      counters.wordpress_requests_total += 1;
      counters.wordpress_failures_total += Number(request.status === 0 || request.status >= 500);
      counters.wordpress_request_seconds_total += request.milliseconds / 1000;
      profiler?.report?.requests.push(request);
    },
  });
}
