import { type Awaitable, isPromise } from '../../support/index.ts';
import { AttributeBag } from '../attribute-bag.ts';
import { escapeHtml } from '../escape.ts';
import { isMarkup } from '../markup.ts';
import type { Frame } from './frame.ts';

/** An async view that includes itself twice would exhaust the memory long before it reached the depth limit. */
const MAX_DEFERRED = 100_000;

/** Text in document order, with gaps for the promises that are still pending. */
export class AsyncOutputBuffer {
  /** The text since the last gap. Compiled code appends to it directly. */
  text = '';
  #gaps: Gaps | undefined;

  /** Prints a value, escaped unless it is markup. */
  print(frame: Frame, value: unknown): void {
    if (isPromise(value)) this.#defer(frame, value, toHtml);
    else this.text += toHtml(value);
  }

  /** Adds text that another view or body has rendered. */
  append(frame: Frame, html: Awaitable<string>): void {
    if (typeof html === 'string') this.text += html;
    else this.#defer(frame, html, String);
  }

  /** The whole text, or the first failure. */
  finish(): Awaitable<string> {
    return this.#gaps ? this.#gaps.join(this.text) : this.text;
  }

  #defer(frame: Frame, promise: Promise<unknown>, format: (value: unknown) => string): void {
    this.#gaps ??= new Gaps();
    this.#gaps.add(this.text, frame.fork(), promise, format);
    this.text = '';
    if (++frame.job.deferred > MAX_DEFERRED) {
      const reason = `more than ${MAX_DEFERRED} includes and calls had to wait. Does a view lead back to itself?`;
      throw frame.error('VIEW_TOO_DEEP', reason);
    }
  }
}

function toHtml(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(value);
  if (value === undefined || value === null) return '';
  if (isMarkup(value)) return value.val;
  return value instanceof AttributeBag ? String(value) : escapeHtml(String(value));
}

/** Handles each promise from the moment it is added, so none is left unhandled if the view fails before `join`. */
class Gaps {
  readonly #parts: string[] = [];
  #pending = 0;
  #failure: Error | undefined;
  #onChange: (() => void) | undefined;

  add(textBefore: string, frame: Frame, promise: Promise<unknown>, format: (value: unknown) => string): void {
    const index = this.#parts.push(textBefore, '') - 1;
    const fail = (thrown: unknown) => {
      frame.job.failure ??= frame.toViewError(thrown);
      this.#failure = frame.job.failure;
      this.#onChange?.();
    };
    this.#pending++;
    promise.then((value) => {
      try {
        this.#parts[index] = format(value);
        this.#pending--;
        this.#onChange?.();
      } catch (error) {
        fail(error);
      }
    }, fail);
  }

  join(textAfter: string): Promise<string> {
    return new Promise((resolve, reject) => {
      this.#onChange = () => {
        if (this.#failure) reject(this.#failure);
        // Concatenate with `+`: `Array.join` would copy the text again at each level of includes.
        else if (this.#pending === 0) resolve(this.#parts.reduce((html, part) => html + part) + textAfter);
      };
      this.#onChange();
    });
  }
}
