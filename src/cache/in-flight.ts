interface InFlight<T> {
  /** The purges that have landed since it began. */
  readonly purges: ReadonlySet<string>[];
  readonly result: Promise<T>;
}

/** Work in progress, by key. Each piece hears of the purges that land while it runs, which no store could tell it. */
export class InFlightBuilds<T> {
  readonly #flights = new Map<string, InFlight<T>>();

  get(key: string): InFlight<T> | undefined {
    return this.#flights.get(key);
  }

  start(key: string, work: (purges: InFlight<T>['purges']) => Promise<T>): Promise<T> {
    const purges: InFlight<T>['purges'] = [];
    // The work begins only once it is listed, so that no purge can fall between the two.
    const result = Promise.resolve(purges)
      .then(work)
      .finally(() => this.#flights.delete(key));
    this.#flights.set(key, { purges, result });
    return result;
  }

  notify(purged: ReadonlySet<string>): void {
    for (const flight of this.#flights.values()) flight.purges.push(purged);
  }
}
