import type { Logger } from 'pino';
import type { Cache } from '../cache/index.ts';
import type { Counts } from '../http/index.ts';
import type { ClientOptions } from '../rest/index.ts';
import { SourceManager } from '../sources/index.ts';
import type { Inspector } from './inspector.ts';
import type { Config } from './settings.ts';
import type { RunningTheme } from './theme-runtime.ts';
import { blocksOf, offeringsOf, topLevelViews } from './theme-support.ts';

interface Watchers {
  counts: Counts;
  log: Logger;
  inspector: Inspector | undefined;
  onSourceChange(): Promise<void>;
}

export function clientOptionsOf(config: Config, warn: (message: string) => void): ClientOptions {
  const { url, username, appPassword, concurrency, secret, basicAuth, timeout, publicUrl: frontend = '' } = config;
  const credentials = username && appPassword ? { username, password: appPassword } : undefined;
  return { url, concurrency, secret, basicAuth, credentials, frontend, warn, timeout: timeout * 1000 };
}

/** The site, as this theme will read it. Nothing is asked of WordPress yet. */
export function connect(config: Config, theme: RunningTheme, cache: Cache, watchers: Watchers): SourceManager {
  const { counts, log, inspector, onSourceChange } = watchers;
  const { definition } = theme.files;
  let blocks: string[] | undefined;
  let views: string[] | undefined;
  return new SourceManager({
    ...clientOptionsOf(config, (message) => log.warn(message)),
    ...{ cache, onSourceChange, ttl: config.ttl, stated: definition.options ?? {} },
    // Asked only once the providers have added their folders of views.
    offerings: () => offeringsOf(definition, theme.registry.views),
    blocks: () => (blocks ??= blocksOf(theme.registry.views)),
    views: () => (views ??= topLevelViews(theme.registry.views)),
    ignoresNoCache: config.noCache === 'ignore',
    checksPages: config.checkPages === 'on',
    onRequest(request) {
      counts.wordpress_requests_total += 1;
      counts.wordpress_failures_total += Number(request.status === 0 || request.status >= 500);
      counts.wordpress_request_seconds_total += request.milliseconds / 1000;
      inspector?.report?.requests.push(request);
    },
  });
}
