/** A copy of a text in which spans are replaced from first to last, and every other byte stays as it was. */
export class StringPatcher {
  readonly #source: string;
  #spliced = '';
  #reached = 0;

  constructor(source: string) {
    this.#source = source;
  }

  /** Where the last replaced span ends. No later one may start before it. */
  get position(): number {
    return this.#reached;
  }

  get result(): string {
    return this.#spliced + this.#source.slice(this.#reached);
  }

  replace(start: number, end: number, text: string): void {
    this.#spliced += this.#source.slice(this.#reached, start) + text;
    this.#reached = end;
  }
}
