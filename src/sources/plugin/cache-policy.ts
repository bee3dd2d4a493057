import type { DependencyCollector } from '../../cache/index.ts';
import { cacheTags } from '../../invalidation/index.ts';
import type { VisitResult } from './visit.ts';

/** The warning is logged after this many different uncacheable pages, if no page was cacheable. */
const PAGES_BEFORE_WARNING = 3;

/** Why WordPress forbids a shared cache to keep the result of a visit, if it does. */
export function noCacheReason({ cache, headers }: Pick<VisitResult, 'cache' | 'headers'>): string | undefined {
  if (cache.doNotCache) return 'DONOTCACHEPAGE';
  const cacheControl = headers['cache-control'] ?? '';
  return /\b(?:no-cache|no-store|private)\b/i.test(cacheControl) ||
    maxAgeOf(cacheControl) === 0 ||
    headers.pragma === 'no-cache'
    ? 'no-cache headers'
    : undefined;
}

export function allPagesUncacheableWarning(reason: string): string {
  return `WordPress forbids caching of every page tried (${reason}), so each visitor waits for PHP. Find the plugin that does it. If no page differs between visitors, WP_NODE_NO_CACHE=ignore overrules it.`;
}

function maxAgeOf(cacheControl: string): number | undefined {
  const seconds = /\bs-maxage=(\d+)/i.exec(cacheControl)?.[1] ?? /\bmax-age=(\d+)/i.exec(cacheControl)?.[1];
  return seconds === undefined ? undefined : Number(seconds);
}

/** Gives a cache entry the tags of what a visit read, and limits its lifetime to what WordPress allows. */
export class CachePolicy {
  readonly #ignoresNoCache: boolean;
  readonly #warn: (message: string) => void;
  /** The URLs of the uncacheable pages so far. Undefined after the first cacheable page, or after the warning. */
  #uncacheableUrls: Set<string> | undefined = new Set();

  constructor(ignoresNoCache: boolean, warn: (message: string) => void) {
    this.#ignoresNoCache = ignoresNoCache;
    this.#warn = warn;
  }

  /** @param url The URL that was visited. */
  apply(result: VisitResult, url: string, collector: DependencyCollector): void {
    const { started, cache, status, headers, outcome, reads } = result;
    const after = (seconds: number | null | undefined) => started + (seconds ?? Infinity) * 1000;
    const reason = this.#ignoresNoCache ? undefined : noCacheReason(result);
    const maxAge = this.#ignoresNoCache || reason ? undefined : maxAgeOf(headers['cache-control'] ?? '');
    collector.add({
      tags: reads ?? [],
      expires: Math.min(after(cache.freshFor), after(maxAge)),
      staleUntil: after(cache.usableFor),
      // A 5xx or 429 is temporary, so it is not cached.
      shareable: !reason && status < 500 && status !== 429,
    });
    if (reason) this.markPersonal(collector);
    if (outcome.kind === 'redirect' && /accept-language/i.test(headers.vary ?? '')) {
      collector.add({ tags: [cacheTags.negotiated], expires: Infinity, shareable: false });
    }
    if (outcome.kind === 'page' && status === 200) this.#warnIfAllUncacheable(url, reason);
  }

  /** Keeps an entry out of the cache, and has its page rendered with each visitor's cookies. */
  markPersonal(collector: DependencyCollector): void {
    if (!this.#ignoresNoCache) collector.add({ tags: [cacheTags.personal], expires: Infinity, shareable: false });
  }

  #warnIfAllUncacheable(url: string, reason: string | undefined): void {
    if (reason && (this.#uncacheableUrls?.add(url).size ?? 0) < PAGES_BEFORE_WARNING) return;
    if (reason) this.#warn(allPagesUncacheableWarning(reason));
    this.#uncacheableUrls = undefined;
  }
}
