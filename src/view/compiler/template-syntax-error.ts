/** An error in a template's source. `compileView()` adds the file name and turns it into a `ViewError`. */
export class TemplateSyntaxError extends Error {
  override readonly name = 'SourceError';
  /** Counted from 1. */
  readonly line: number;

  constructor(message: string, line: number, options?: ErrorOptions) {
    super(message, options);
    this.line = line;
  }
}
