import { type Handler, Parser, type ParserOptions } from 'htmlparser2';

/** Browsers stop nesting at about this depth too. */
const MAX_DEPTH = 512;

/**
 * The parser for HTML and XML. htmlparser2 scans all open elements at every tag, so their number is limited: a deeper
 * element is read as empty, and its children as its siblings.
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
    this.#isTooDeep = this.#open.count >= MAX_DEPTH;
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
