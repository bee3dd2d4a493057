import { AsyncResource } from 'node:async_hooks';
import type { Logger } from 'pino';
import { PURGE_ALL_TAG } from '../cache/index.ts';
import { type Metrics, surrogateKeyBatches } from '../http/index.ts';
import type { Theme } from './theme.ts';

interface CdnPurgerOptions {
  onPurge: Theme['onPurge'];
  counters: Metrics;
  log: Logger;
}

const TIMEOUT_MILLISECONDS = 10_000;
const FIRST_RETRY_MILLISECONDS = 1000;
const MAX_RETRY_MILLISECONDS = 60_000;
/** With more tags than this, one purge of everything replaces the many calls. */
const MAX_TAGS = 3000;

/** Passes purges on to the theme's `onPurge`, and retries those that fail. */
export class CdnPurger {
  readonly #options: CdnPurgerOptions;
  /** The tags of failed purges, until a retry succeeds. */
  #failed = new Set<string>();
  #retrying: string[] = [];
  #delay = FIRST_RETRY_MILLISECONDS;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;
  /** Bound to this async context, so that a retry is not part of the page whose composer purged. */
  readonly #retry = AsyncResource.bind(async () => {
    this.#retrying = [...this.#failed];
    this.#failed = new Set();
    const succeeded = await this.purge(this.#retrying);
    this.#retrying = [];
    this.#delay = succeeded ? FIRST_RETRY_MILLISECONDS : Math.min(this.#delay * 2, MAX_RETRY_MILLISECONDS);
    this.#timer = undefined;
    this.#scheduleRetry();
  });

  constructor(options: CdnPurgerOptions) {
    this.#options = options;
  }

  /** How many tags the CDN has not accepted yet. */
  get pending(): number {
    return this.#failed.size + this.#retrying.length;
  }

  /** Null if the theme has no `onPurge`. */
  get isUpToDate(): boolean | null {
    return this.#options.onPurge ? this.pending === 0 : null;
  }

  /** Resolves to false if `onPurge` failed. The purge is then retried in the background. */
  async purge(tags: readonly string[]): Promise<boolean> {
    const { onPurge, counters, log } = this.#options;
    if (!onPurge || tags.length === 0) return true;
    try {
      for (const keys of surrogateKeyBatches(tags.length > MAX_TAGS ? [PURGE_ALL_TAG] : tags))
        await withTimeout(onPurge(keys));
      return true;
    } catch (err) {
      counters.cdn_purge_failures_total += 1;
      log.error({ err }, "The theme's onPurge failed, so the CDN is stale. The purge will be tried again.");
      const failed = [...this.#failed, ...tags];
      this.#failed = new Set(failed.length > MAX_TAGS ? [PURGE_ALL_TAG] : failed);
      this.#scheduleRetry();
      return false;
    }
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
  }

  #scheduleRetry(): void {
    if (this.#failed.size > 0 && !this.#closed) this.#timer ??= setTimeout(this.#retry, this.#delay).unref();
  }
}

function withTimeout(call: unknown): Promise<unknown> {
  let timer: NodeJS.Timeout;
  const timeout = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error('onPurge did not finish within 10 seconds.')), TIMEOUT_MILLISECONDS);
  });
  return Promise.race([call, timeout]).finally(() => clearTimeout(timer));
}
