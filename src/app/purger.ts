import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { EVERYTHING } from '../cache/index.ts';
import { type Counts, type PurgeRequest, purgeKeys } from '../http/index.ts';
import { recallPosts, tags, tagsOfAffected, tagsOfDetails, tagsOfShown } from '../invalidation/index.ts';
import { pathTag, withoutPrefix } from '../query/index.ts';
import { isOutage } from '../rest/index.ts';
import type { HealthCheck } from '../sources/index.ts';
import type { WordPress } from '../wordpress/index.ts';
import type { Theme } from './theme.ts';

interface PurgerOptions {
  wordpress: WordPress;
  health: HealthCheck;
  /** The path of the public address, if the site is served below one. */
  prefix: string;
  onPurge: Theme['onPurge'];
  counts: Counts;
  log: Logger;
}

/** Beyond this many ids, asking WordPress about each costs more than rendering the site again. */
const MOST_IDS = 50;
const RETRY_MILLISECONDS = 200;
const KINDS = ['posts', 'terms', 'users'] as const;

/** Turns what has changed into tags, and purges them. */
export class Purger {
  readonly #options: PurgerOptions;
  /** Changes that WordPress could not be asked about. */
  readonly #owed = { posts: new Set<number>(), terms: new Set<number>(), users: new Set<number>() };
  #retrying = false;
  #closed = false;

  constructor(options: PurgerOptions) {
    this.#options = options;
  }

  async purge(request: PurgeRequest): Promise<void> {
    const { counts, log } = this.#options;
    const purged = await this.#purgeChanges(request);
    counts.purges_total += 1;
    log.info({ tags: purged.length, first: purged.slice(0, 10) }, 'Purged.');
    await this.tellCdn(purged);
  }

  async purgeTags(purged: string[]): Promise<void> {
    await this.tellCdn(await this.#drop(purged));
  }

  close(): void {
    this.#closed = true;
  }

  /** What shows the changed things goes at once. What else they alter goes once WordPress has said where they are. */
  async #purgeChanges(request: PurgeRequest): Promise<string[]> {
    const { wordpress, health, log } = this.#options;
    const ids = KINDS.flatMap((kind) => request[kind] ?? []).length;
    const told = request.all ? undefined : tagsOfDetails(request.details, request.users);
    if (told) return this.#drop(told);
    if (request.all || ids > MOST_IDS) return this.#drop([EVERYTHING]);

    const recalled = recallPosts(wordpress.cache, request.posts ?? []);
    const shown = await this.#drop([
      ...tagsOfShown(request),
      ...(request.tags ?? []),
      ...this.#tagsOfPaths(request.paths),
    ]);
    if (ids === 0) return shown;
    try {
      return [...shown, ...(await this.#drop(await tagsOfAffected(await wordpress.connect(), request, recalled)))];
    } catch (err) {
      if (!isOutage(err) || (await health.run()).wordpress) {
        log.warn({ err }, 'What a change affects could not be worked out, so everything is purged.');
        return this.#drop([EVERYTHING]);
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

  async tellCdn(purged: string[]): Promise<void> {
    try {
      if (purged.length > 0) await this.#options.onPurge?.(purgeKeys(purged));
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
      return pathname ? pathTag(withoutPrefix(pathname, prefix) + search) : [];
    });
    // A path does not say which data changed, and a page made again from the old data would be no fresher.
    return named.length > 0 ? [...named, tags.answers] : [];
  }
}
