interface InFlight<T> {
  /** The purges that have arrived since the work began. */
  readonly purges: ReadonlySet<string>[];
  readonly result: Promise<T>;
}

/** Work in progress, by key. Each records the purges that arrive while it runs, since its entry is not stored yet. */
export class InFlightBuilds<T> {
  readonly #byKey = new Map<string, InFlight<T>>();

  get(key: string): InFlight<T> | undefined {
    return this.#byKey.get(key);
  }

  start(key: string, work: (purges: InFlight<T>['purges']) => Promise<T>): Promise<T> {
    const purges: InFlight<T>['purges'] = [];
    // The work starts only after it is registered, so that it misses no purge.
    const result = Promise.resolve(purges)
      .then(work)
      .finally(() => this.#byKey.delete(key));
    this.#byKey.set(key, { purges, result });
    return result;
  }

  notify(purged: ReadonlySet<string>): void {
    for (const inFlight of this.#byKey.values()) inFlight.purges.push(purged);
  }
}
