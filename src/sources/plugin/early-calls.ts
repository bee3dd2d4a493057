import type { Cache, DependencyCollector } from '../../cache/index.ts';
import type { SourceConnection } from '../../wordpress/index.ts';
import { visitForPart } from './page-part-loader.ts';
import type { PluginOptions } from './source.ts';
import type { VisitResult } from './visit.ts';

export interface EarlyCalls {
  /** The calls, as JSON. */
  keys: string[];
  /** Undefined if the request failed. */
  result: Promise<VisitResult | undefined>;
  /** False after a purge, because the results may then be old. */
  isFresh(): boolean;
}

const byRequest = new WeakMap<DependencyCollector, EarlyCalls & { url: string }>();

/** Sends the calls that a page made last time beside its visit, so that a purged page needs one round trip, not two. */
export function sendCallsEarly(url: string, cache: Cache, connection: SourceConnection, options: PluginOptions): void {
  const request = cache.collector?.root;
  // A query string may do something that must happen once.
  const keys = request?.willBeCached && !url.includes('?') ? options.predictions.toSendEarly(url) : [];
  if (!request || keys.length === 0) return;
  const params = { address: url, assets: 'page', calls: keys.map((key) => JSON.parse(key)) };
  const result = visitForPart(connection, params, options).catch(() => undefined);
  const { purgeCount } = cache;
  byRequest.set(request, { keys, result, url, isFresh: () => cache.purgeCount === purgeCount });
}

/** The calls that were sent early for this request's page. */
export function findEarlyCalls(url: string | undefined, cache: Cache): EarlyCalls | undefined {
  const early = cache.collector && byRequest.get(cache.collector.root);
  return early?.url === url ? early : undefined;
}
