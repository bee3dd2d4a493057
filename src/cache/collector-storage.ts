import { AsyncLocalStorage } from 'node:async_hooks';
import type { Awaitable } from '../support/index.ts';
import type { DependencyCollector } from './dependency-collector.ts';

/** Knows whose work is running, however often that work has waited. */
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
      // Before Node 24, a storage that is left on slows every callback in the process, and is never collected.
      if (this.#running === 0) this.#storage.disable();
    }
  }
}
