import { type Handler, Parser, type ParserOptions } from 'htmlparser2';

/** Browsers stop nesting at about this depth too. */
const DEEPEST = 512;

/**
 * The parser for HTML and XML. htmlparser2 goes through all open elements at every tag, so their number is limited:
 * an element that would lie deeper is read as an empty one, and its contents as what follows it.
 */
export class DepthLimitedParser extends Parser {
  readonly #open: { count: number };
  #isTooDeep = false;

  constructor(handler: Partial<Handler>, options?: ParserOptions) {
    const open = { count: 0 };
    const counting: Partial<Handler> = {
      ...handler,
      onopentagname(name) {
        open.count += 1;
        handler.onopentagname?.(name);
      },
      onclosetag(name, isImplied) {
        open.count -= 1;
        handler.onclosetag?.(name, isImplied);
      },
    };
    super(counting, options);
    this.#open = open;
  }

  override onopentagname(start: number, end: number): void {
    this.#isTooDeep = this.#open.count >= DEEPEST;
    super.onopentagname(start, end);
  }

  override onclosetag(start: number, end: number): void {
    this.#isTooDeep = false;
    super.onclosetag(start, end);
  }

  protected override isVoidElement(name: string): boolean {
    // A tag that htmlparser2 ignores, such as a form within a form, has no name and was never opened.
    return (this.#isTooDeep && name !== '') || super.isVoidElement(name);
  }
}
