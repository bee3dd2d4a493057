import { AsyncLocalStorage } from 'node:async_hooks';
import type { Awaitable } from '../support/index.ts';
import type { DependencyCollector } from './dependency-collector.ts';

/** Tracks the current dependency collector across `await`. */
export class CollectorStorage {
  readonly #storage = new AsyncLocalStorage<DependencyCollector>();
  #running = 0;

  get current(): DependencyCollector | undefined {
    return this.#storage.getStore();
  }

  async run<T>(collector: DependencyCollector, work: (collector: DependencyCollector) => Awaitable<T>): Promise<T> {
    this.#running += 1;
    try {
      return await this.#storage.run(collector, work, collector);
    } finally {
      this.#running -= 1;
      // Before Node 24, an enabled storage slows every callback in the process, and is never garbage-collected.
      if (this.#running === 0) this.#storage.disable();
    }
  }
}
