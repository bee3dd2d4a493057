import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { PURGE_ALL_TAG } from '../cache/index.ts';
import { type Metrics, PurgeError, type PurgeRequest } from '../http/index.ts';
import {
  cachedPostVersions,
  cacheTags,
  invalidationForWrites,
  purgeTagsForIds,
  purgeTagsForRelated,
  purgeTagsForSnapshots,
  withWildcardTags,
} from '../invalidation/index.ts';
import { cacheTagForPath, withoutPrefix } from '../query/index.ts';
import { isOutage } from '../rest/index.ts';
import type { HealthCheck } from '../sources/index.ts';
import type { WordPress } from '../wordpress/index.ts';
import type { CdnPurger } from './cdn-purger.ts';

interface CachePurgerOptions {
  wordpress: WordPress;
  health: HealthCheck;
  /** The path of the public URL, if the site is served from a subdirectory. */
  prefix: string;
  cdn: CdnPurger;
  /** Whether most of the cached pages have a tag. */
  isReadByMostPages(tag: string): boolean;
  counters: Metrics;
  log: Logger;
}

/** With more ids than this, looking each one up costs more than rendering the whole site again. */
const MAX_IDS = 50;
const RETRY_MILLISECONDS = 200;
const KINDS = ['posts', 'terms', 'users'] as const;

/** Converts content changes to cache tags, and purges those tags. */
export class CachePurger {
  readonly #options: CachePurgerOptions;
  /** The ids of changes that could not be looked up because WordPress was unavailable. */
  readonly #pendingIds = { posts: new Set<number>(), terms: new Set<number>(), users: new Set<number>() };
  #failedPublishes = 0;
  #retrying = false;
  #closed = false;

  constructor(options: CachePurgerOptions) {
    this.#options = options;
  }

  /** Rejects with a `PurgeError` if other instances may still have the purged entries. */
  async purge(request: PurgeRequest): Promise<void> {
    const { wordpress, cdn, counters, log, isReadByMostPages } = this.#options;
    const failuresBefore = this.#failedPublishes;
    const { purge, expire, expireSoon } = invalidationForWrites(request.details, isReadByMostPages);
    const purged = await this.#purgeChanges(request, purge);
    if (expire.length > 0) this.#countFailure(await wordpress.cache.expire(expire, 'now'));
    if (expireSoon.length > 0) this.#countFailure(await wordpress.cache.expire(expireSoon, 'soon'));
    const isBookkeeping = expireSoon.length > 0 && purged.length + expire.length === 0;
    if (!isBookkeeping) {
      counters.purges_total += 1;
      log.info({ tags: purged.length, first: purged.slice(0, 10), expired: expire.slice(0, 10) }, 'Purged.');
    }
    await cdn.purge([...purged, ...expire]);
    if (this.#failedPublishes > failuresBefore) {
      throw new PurgeError('Redis is unavailable, so only this instance was purged. Check Redis, and try again.');
    }
  }

  async purgeTags(tags: string[]): Promise<void> {
    await this.#options.cdn.purge(await this.#purgeCache(tags));
  }

  close(): void {
    this.#closed = true;
  }

  /** Purges entries that show the changed objects at once, and related entries after looking the objects up. */
  async #purgeChanges(request: PurgeRequest, writtenTags: string[]): Promise<string[]> {
    const { wordpress, health, log } = this.#options;
    const idCount = KINDS.flatMap((kind) => request[kind] ?? []).length;
    const snapshotTags = request.all ? undefined : purgeTagsForSnapshots(request.details, request.users);
    const namedTags = [...(request.tags ?? []), ...this.#tagsOfPaths(request.paths), ...writtenTags];
    if (snapshotTags) return this.#purgeCache([...withWildcardTags(snapshotTags), ...namedTags]);
    if (request.all || idCount > MAX_IDS) return this.#purgeCache([PURGE_ALL_TAG]);

    const cachedVersions = cachedPostVersions(wordpress.cache, request.posts ?? []);
    const directTags = await this.#purgeCache([...withWildcardTags(purgeTagsForIds(request)), ...namedTags]);
    if (idCount === 0) return directTags;
    try {
      const relatedTags = await purgeTagsForRelated(await wordpress.connection(), request, cachedVersions);
      return [...directTags, ...(await this.#purgeCache(withWildcardTags(relatedTags)))];
    } catch (err) {
      if (!isOutage(err) || (await health.run()).wordpress) {
        log.warn({ err }, 'What a change affects could not be worked out, so everything is purged.');
        return this.#purgeCache([PURGE_ALL_TAG]);
      }
      // Purging everything now would leave no pages to serve during the outage.
      log.warn('WordPress is away. The lists that this change affects will be purged as soon as it answers.');
      for (const kind of KINDS) for (const id of request[kind] ?? []) this.#pendingIds[kind].add(id);
      if (!this.#retrying) void this.#retry();
      return directTags;
    }
  }

  async #purgeCache(tags: string[]): Promise<string[]> {
    const unique = [...new Set(tags)];
    if (unique.length > 0) this.#countFailure(await this.#options.wordpress.cache.purge(unique));
    return unique;
  }

  #countFailure(wasPublished: boolean): void {
    if (!wasPublished) this.#failedPublishes += 1;
  }

  async #retry(): Promise<void> {
    this.#retrying = true;
    do await sleep(RETRY_MILLISECONDS, undefined, { ref: false });
    while (!this.#closed && !(await this.#options.health.run()).wordpress);
    this.#retrying = false;
    const request = Object.fromEntries(KINDS.map((kind) => [kind, [...this.#pendingIds[kind]]]));
    for (const kind of KINDS) this.#pendingIds[kind].clear();
    // Redis's own reconnection publishes a purge that fails here.
    if (!this.#closed) await this.purge(request).catch((err) => this.#options.log.warn({ err }, err.message));
  }

  #tagsOfPaths(paths: string[] = []): string[] {
    const { prefix } = this.#options;
    const tags = paths.flatMap((path) => {
      const { pathname, search } = URL.parse(path.replace(/^\/+/, ''), 'http://frontend/') ?? {};
      return pathname ? cacheTagForPath(withoutPrefix(pathname, prefix) + search) : [];
    });
    // A path does not say which data changed, so purge all data too. Otherwise the page is rebuilt from stale data.
    return tags.length > 0 ? [...tags, cacheTags.wordpressData] : [];
  }
}
