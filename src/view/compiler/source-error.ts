/** A mistake in a template's source. Whoever read the file knows its name, and turns this into a `ViewError`. */
export class SourceError extends Error {
  override readonly name = 'SourceError';
  /** Counted from 1. */
  readonly line: number;

  constructor(message: string, line: number, options?: ErrorOptions) {
    super(message, options);
    this.line = line;
  }
}
