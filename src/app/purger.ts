import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { EVERYTHING } from '../cache/index.ts';
import type { PurgeRequest } from '../http/index.ts';
import { pathTag } from '../query/index.ts';
import { isOutage, recallPosts, tags, tagsOfAffected, tagsOfShown, type WordPress } from '../wordpress/index.ts';

/** Beyond this many ids, asking WordPress about each costs more than rendering the site again. */
const MOST_IDS = 50;
const RETRY_MILLISECONDS = 250;

/** Turns what has changed into tags, and purges them. */
export class Purger {
  readonly #wordpress: WordPress;
  readonly #purge: (tags: string[]) => Promise<void>;
  readonly #publicUrl: string;
  readonly #log: Logger;
  /** Changes that WordPress could not be asked about. */
  readonly #owed = { posts: new Set<number>(), terms: new Set<number>(), users: new Set<number>() };
  #retrying = false;
  #closed = false;

  constructor(wordpress: WordPress, purge: (tags: string[]) => Promise<void>, publicUrl: string, log: Logger) {
    this.#wordpress = wordpress;
    this.#purge = purge;
    this.#publicUrl = publicUrl;
    this.#log = log;
  }

  async purge(request: PurgeRequest): Promise<void> {
    const { posts = [], terms = [], users = [], paths = [] } = request;
    const ids = posts.length + terms.length + users.length;
    if (request.all || ids > MOST_IDS) return this.#purge([EVERYTHING]);

    const recalled = recallPosts(this.#wordpress, posts);
    // A path does not say which data changed, and a page made again from the old data would be no fresher.
    const byPath = paths.length > 0 ? [...paths.map((path) => pathTag(this.#toPath(path))), tags.answers] : [];
    await this.#purge([...tagsOfShown(request), ...(request.tags ?? []), ...byPath]);
    if (ids === 0) return;

    try {
      await this.#purge(await tagsOfAffected(await this.#wordpress.connection(), request, recalled));
    } catch (error) {
      if (!isOutage(error)) return this.#purge([EVERYTHING]);
      // Dropping everything now would take the site down with WordPress.
      this.#log.warn(
        `The lists that a change affects will be purged once WordPress answers. ${(error as Error).message}`,
      );
      for (const kind of ['posts', 'terms', 'users'] as const)
        for (const id of request[kind] ?? []) this.#owed[kind].add(id);
      if (!this.#retrying) void this.#retry();
    }
  }

  close(): void {
    this.#closed = true;
  }

  async #retry(): Promise<void> {
    this.#retrying = true;
    const isAway = async () => !(await this.#wordpress.isReachable());
    do await sleep(RETRY_MILLISECONDS, undefined, { ref: false });
    while (!this.#closed && (await isAway()));
    this.#retrying = false;
    const { posts, terms, users } = this.#owed;
    const request = { posts: [...posts], terms: [...terms], users: [...users] };
    for (const ids of [posts, terms, users]) ids.clear();
    if (!this.#closed) await this.purge(request);
  }

  #toPath(given: string): string {
    const url = new URL(given.replace(/^\/+/, ''), 'http://frontend/');
    const prefix = URL.parse(this.#publicUrl)?.pathname.replace(/\/$/, '') ?? '';
    return (url.pathname.startsWith(`${prefix}/`) ? url.pathname.slice(prefix.length) : url.pathname) + url.search;
  }
}
