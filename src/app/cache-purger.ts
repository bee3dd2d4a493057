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
  /** The path of the public address, if the site is served below one. */
  prefix: string;
  onPurge: Theme['onPurge'];
  counts: Metrics;
  log: Logger;
}

/** Beyond this many ids, asking WordPress about each costs more than rendering the site again. */
const MOST_IDS = 50;
const RETRY_MILLISECONDS = 200;
const KINDS = ['posts', 'terms', 'users'] as const;

/** Turns what has changed into tags, and purges them. */
export class CachePurger {
  readonly #options: CachePurgerOptions;
  /** Changes that WordPress could not be asked about. */
  readonly #owed = { posts: new Set<number>(), terms: new Set<number>(), users: new Set<number>() };
  #retrying = false;
  #closed = false;

  constructor(options: CachePurgerOptions) {
    this.#options = options;
  }

  async purge(request: PurgeRequest): Promise<void> {
    const { counts, log } = this.#options;
    const purged = await this.#purgeChanges(request);
    counts.purges_total += 1;
    log.info({ tags: purged.length, first: purged.slice(0, 10) }, 'Purged.');
    await this.purgeCdn(purged);
  }

  async purgeTags(purged: string[]): Promise<void> {
    await this.purgeCdn(await this.#drop(purged));
  }

  close(): void {
    this.#closed = true;
  }

  /** What shows the changed things goes at once. What else they alter goes once WordPress has said where they are. */
  async #purgeChanges(request: PurgeRequest): Promise<string[]> {
    const { wordpress, health, log } = this.#options;
    const ids = KINDS.flatMap((kind) => request[kind] ?? []).length;
    const told = request.all ? undefined : purgeTagsForSnapshots(request.details, request.users);
    if (told) return this.#drop(told);
    if (request.all || ids > MOST_IDS) return this.#drop([PURGE_ALL_TAG]);

    const recalled = cachedPostVersions(wordpress.cache, request.posts ?? []);
    const shown = await this.#drop([
      ...purgeTagsForIds(request),
      ...(request.tags ?? []),
      ...this.#tagsOfPaths(request.paths),
    ]);
    if (ids === 0) return shown;
    try {
      return [
        ...shown,
        ...(await this.#drop(await purgeTagsForRelated(await wordpress.readContext(), request, recalled))),
      ];
    } catch (err) {
      if (!isOutage(err) || (await health.run()).wordpress) {
        log.warn({ err }, 'What a change affects could not be worked out, so everything is purged.');
        return this.#drop([PURGE_ALL_TAG]);
      }
      // Dropping everything now would take the site down with WordPress.
      log.warn('WordPress is away. The lists that this change affects will be purged as soon as it answers.');
      for (const kind of KINDS) for (const id of request[kind] ?? []) this.#owed[kind].add(id);
      if (!this.#retrying) void this.#retry();
      return shown;
    }
  }

  async #drop(purged: string[]): Promise<string[]> {
    const unique = [...new Set(purged)];
    if (unique.length > 0) await this.#options.wordpress.cache.purge(unique);
    return unique;
  }

  async purgeCdn(purged: string[]): Promise<void> {
    try {
      if (purged.length > 0) await this.#options.onPurge?.(surrogateKeysToPurge(purged));
    } catch (err) {
      this.#options.log.error({ err }, "The theme's onPurge failed, so the CDN may be stale.");
    }
  }

  async #retry(): Promise<void> {
    this.#retrying = true;
    do await sleep(RETRY_MILLISECONDS, undefined, { ref: false });
    while (!this.#closed && !(await this.#options.health.run()).wordpress);
    this.#retrying = false;
    const request = Object.fromEntries(KINDS.map((kind) => [kind, [...this.#owed[kind]]]));
    for (const kind of KINDS) this.#owed[kind].clear();
    if (!this.#closed) await this.purge(request);
  }

  #tagsOfPaths(paths: string[] = []): string[] {
    const { prefix } = this.#options;
    const named = paths.flatMap((given) => {
      const { pathname, search } = URL.parse(given.replace(/^\/+/, ''), 'http://frontend/') ?? {};
      return pathname ? cacheTagForPath(withoutPrefix(pathname, prefix) + search) : [];
    });
    // A path does not say which data changed, and a page made again from the old data would be no fresher.
    return named.length > 0 ? [...named, cacheTags.wordpressData] : [];
  }
}
