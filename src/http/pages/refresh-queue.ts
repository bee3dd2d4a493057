import pLimit from 'p-limit';

/** Refreshes expired pages a few at a time, so that a visitor who waits for a page does not wait behind them all. */
export class RefreshQueue {
  readonly #limit;
  readonly #keys = new Set<string>();

  constructor(concurrency: number) {
    this.#limit = pLimit(concurrency);
  }

  /** Does nothing if the page is already waiting or being refreshed. */
  add(key: string, refresh: () => Promise<unknown>): void {
    if (this.#keys.has(key)) return;
    this.#keys.add(key);
    void this.#limit(() => refresh().finally(() => this.#keys.delete(key)));
  }

  close(): void {
    this.#limit.clearQueue();
  }
}
