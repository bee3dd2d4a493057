import { AsyncResource } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RequestUrl } from '../../query/index.ts';
import { isOutage } from '../../rest/index.ts';
import { createLru } from '../../support/index.ts';

interface CacheRewarmerOptions {
  /** The maximum number of pages in the queue. */
  maxQueued: number;
  rebuild(url: RequestUrl): Promise<unknown>;
  onError(error: unknown): void;
}

interface TrackedPage {
  url: RequestUrl;
  views: number;
}

const MAX_TRACKED_PAGES = 5000;
/** A page that was requested only once, for example by a crawler, is not worth rebuilding. */
const MIN_VIEWS = 2;
const CONCURRENCY = 2;
/** One save sends several purges. Wait for them all, or a rebuilt page would be purged again. */
const SETTLE_MILLISECONDS = 500;

/** Counts page views, and rebuilds the most viewed pages after a purge. */
export class CacheRewarmer {
  readonly #options: CacheRewarmerOptions;
  readonly #pages = createLru<TrackedPage>(MAX_TRACKED_PAGES);
  /** Most viewed first. */
  #queue: TrackedPage[] = [];
  #workers = 0;
  #closed = false;
  /** Bound to this async context, so that a purge from a composer does not add dependencies to that composer's page. */
  readonly #startWorker = AsyncResource.bind(() => void this.#work());

  constructor(options: CacheRewarmerOptions) {
    this.#options = options;
  }

  /** Returns a function to call on each view of this page. */
  counterFor(key: string, url: RequestUrl): () => void {
    const page = this.#pages.get(key) ?? { url, views: 0 };
    this.#pages.set(key, page);
    return () => {
      page.views += 1;
    };
  }

  /** Queues the popular pages among these purged cache keys. */
  enqueue(keys: readonly string[]): void {
    const purged = keys.flatMap((key) => this.#pages.peek(key) ?? []).filter(({ views }) => views >= MIN_VIEWS);
    if (purged.length === 0 || this.#closed) return;
    // Halve the count, so that recent views weigh more and a page that purges itself is not rebuilt for ever.
    for (const page of purged) page.views /= 2;
    const waiting = [...new Set([...this.#queue, ...purged])];
    this.#queue = waiting.sort((one, other) => other.views - one.views).slice(0, this.#options.maxQueued);
    while (this.#workers < Math.min(CONCURRENCY, this.#queue.length)) this.#startWorker();
  }

  close(): void {
    this.#closed = true;
    this.#queue = [];
  }

  async #work(): Promise<void> {
    this.#workers += 1;
    await sleep(SETTLE_MILLISECONDS, undefined, { ref: false });
    for (let page = this.#queue.shift(); page; page = this.#queue.shift()) {
      await this.#options.rebuild(page.url).catch((error) => {
        // During an outage the other pages would fail too, and add load to WordPress.
        if (isOutage(error)) this.#queue = [];
        if (!this.#closed) this.#options.onError(error);
      });
    }
    this.#workers -= 1;
  }
}
