import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { PURGE_ALL_TAG } from '../cache/index.ts';
import { type Metrics, type PurgeRequest, surrogateKeysToPurge } from '../http/index.ts';
import {
  cachedPostVersions,
  cacheTags,
  purgeTagsForIds,
  purgeTagsForRelated,
  purgeTagsForSnapshots,
} from '../invalidation/index.ts';
import { cacheTagForPath, withoutPrefix } from '../query/index.ts';
import { isOutage } from '../rest/index.ts';
import type { HealthCheck } from '../sources/index.ts';
import type { WordPress } from '../wordpress/index.ts';
import type { Theme } from './theme.ts';

interface CachePurgerOptions {
  wordpress: WordPress;
  health: HealthCheck;
  /** The path of the public URL, if the site is served from a subdirectory. */
  prefix: string;
  onPurge: Theme['onPurge'];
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
  #retrying = false;
  #closed = false;

  constructor(options: CachePurgerOptions) {
    this.#options = options;
  }

  async purge(request: PurgeRequest): Promise<void> {
    const { counters, log } = this.#options;
    const purged = await this.#purgeChanges(request);
    counters.purges_total += 1;
    log.info({ tags: purged.length, first: purged.slice(0, 10) }, 'Purged.');
    await this.purgeCdn(purged);
  }

  async purgeTags(tags: string[]): Promise<void> {
    await this.purgeCdn(await this.#purgeCache(tags));
  }

  close(): void {
    this.#closed = true;
  }

  /** Purges entries that show the changed objects at once, and related entries after looking the objects up. */
  async #purgeChanges(request: PurgeRequest): Promise<string[]> {
    const { wordpress, health, log } = this.#options;
    const idCount = KINDS.flatMap((kind) => request[kind] ?? []).length;
    const snapshotTags = request.all ? undefined : purgeTagsForSnapshots(request.details, request.users);
    if (snapshotTags) return this.#purgeCache(snapshotTags);
    if (request.all || idCount > MAX_IDS) return this.#purgeCache([PURGE_ALL_TAG]);

    const cachedVersions = cachedPostVersions(wordpress.cache, request.posts ?? []);
    const directTags = await this.#purgeCache([
      ...purgeTagsForIds(request),
      ...(request.tags ?? []),
      ...this.#tagsOfPaths(request.paths),
    ]);
    if (idCount === 0) return directTags;
    try {
      return [
        ...directTags,
        ...(await this.#purgeCache(await purgeTagsForRelated(await wordpress.readContext(), request, cachedVersions))),
      ];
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
    if (unique.length > 0) await this.#options.wordpress.cache.purge(unique);
    return unique;
  }

  async purgeCdn(tags: string[]): Promise<void> {
    try {
      if (tags.length > 0) await this.#options.onPurge?.(surrogateKeysToPurge(tags));
    } catch (err) {
      this.#options.log.error({ err }, "The theme's onPurge failed, so the CDN may be stale.");
    }
  }

  async #retry(): Promise<void> {
    this.#retrying = true;
    do await sleep(RETRY_MILLISECONDS, undefined, { ref: false });
    while (!this.#closed && !(await this.#options.health.run()).wordpress);
    this.#retrying = false;
    const request = Object.fromEntries(KINDS.map((kind) => [kind, [...this.#pendingIds[kind]]]));
    for (const kind of KINDS) this.#pendingIds[kind].clear();
    if (!this.#closed) await this.purge(request);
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
