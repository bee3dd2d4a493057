/** Builds a copy of a string with some ranges replaced, from first to last. The rest is unchanged. */
export class RangeReplacer {
  readonly #source: string;
  #output = '';
  #position = 0;

  constructor(source: string) {
    this.#source = source;
  }

  /** The end of the last replaced range. The next range must not start before it. */
  get position(): number {
    return this.#position;
  }

  get result(): string {
    return this.#output + this.#source.slice(this.#position);
  }

  replace(start: number, end: number, text: string): void {
    this.#output += this.#source.slice(this.#position, start) + text;
    this.#position = end;
  }
}
