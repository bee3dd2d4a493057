import { AsyncResource } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { RequestUrl } from '../../query/index.ts';
import { isOutage } from '../../rest/index.ts';

interface CacheRewarmerOptions {
  /** How many pages may be waiting their turn. */
  maxQueued: number;
  rebuild(url: RequestUrl): Promise<unknown>;
  onError(error: unknown): void;
}

interface Visited {
  address: RequestUrl;
  visits: number;
}

const PAGES_KNOWN = 5000;
/** A page that nobody came back to, as after a crawler's visit, is not worth WordPress's time. */
const FEWEST_VISITS = 2;
const AT_A_TIME = 2;
/** One save sends several purges, and a page that was rebuilt between them would be dropped again. */
const SETTLE_MILLISECONDS = 500;

/** Counts visits, and rebuilds the most visited of the pages that a purge has dropped. */
export class CacheRewarmer {
  readonly #options: CacheRewarmerOptions;
  readonly #pages = new LRUCache<string, Visited>({ max: PAGES_KNOWN });
  /** Most visited first. */
  #queue: Visited[] = [];
  #workers = 0;
  #closed = false;
  /** A composer can purge, and the work must not be taken for part of its page. */
  readonly #startWorker = AsyncResource.bind(() => void this.#work());

  constructor(options: CacheRewarmerOptions) {
    this.#options = options;
  }

  /** A function to call at each visit to this page. */
  counterFor(key: string, url: RequestUrl): () => void {
    const page = this.#pages.get(key) ?? { address: url, visits: 0 };
    this.#pages.set(key, page);
    return () => {
      page.visits += 1;
    };
  }

  /** Hears which entries a purge has dropped. */
  enqueue(keys: readonly string[]): void {
    const lost = keys.flatMap((key) => this.#pages.peek(key) ?? []).filter(({ visits }) => visits >= FEWEST_VISITS);
    if (lost.length === 0 || this.#closed) return;
    // Recent visits so count for more, and a page that purges itself as it renders is not rebuilt for ever.
    for (const page of lost) page.visits /= 2;
    const waiting = [...new Set([...this.#queue, ...lost])];
    this.#queue = waiting.sort((one, other) => other.visits - one.visits).slice(0, this.#options.maxQueued);
    while (this.#workers < Math.min(AT_A_TIME, this.#queue.length)) this.#startWorker();
  }

  close(): void {
    this.#closed = true;
    this.#queue = [];
  }

  async #work(): Promise<void> {
    this.#workers += 1;
    await sleep(SETTLE_MILLISECONDS, undefined, { ref: false });
    for (let page = this.#queue.shift(); page; page = this.#queue.shift()) {
      await this.#options.rebuild(page.address).catch((error) => {
        // The others would fail too, and add to WordPress's troubles.
        if (isOutage(error)) this.#queue = [];
        if (!this.#closed) this.#options.onError(error);
      });
    }
    this.#workers -= 1;
  }
}
