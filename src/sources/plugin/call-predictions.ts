import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { requestValue } from '../../support/index.ts';
import type { PhpCall } from '../../wordpress/index.ts';

/** Stands for the current post's id in a remembered call. */
const CURRENT_ID = '\0current post';
const MAX_VIEWS = 500;
const MAX_CALLS_PER_VIEW = 200;
const MAX_CALL_BYTES = 2000;
/** The calls that go with a form must fit in the request's headers. */
const MAX_BYTES_PER_URL = 6000;
const MAX_BYTES_OF_URLS = 2 ** 22;
const MAX_NAME_LISTS = 20;

interface Prediction {
  /** The call as JSON. */
  template: string;
  /** Which posts of the main loop it was made for. */
  posts: 'none' | 'first' | 'each';
}

/** Remembers the calls that each view made last, so that the next page's can all be sent before the view asks. */
export class CallPredictions {
  readonly #byView = new LRUCache<string, Prediction[]>({ max: MAX_VIEWS });
  readonly #byUrl = createCallsLru();
  /** By a digest of the URL and of the cookies and headers that the theme read there. */
  readonly #byVisitor = createCallsLru();
  /** The sets of names that those digests were made with. */
  readonly #nameLists = new LRUCache<string, string[]>({ max: MAX_NAME_LISTS });

  /** The calls, as JSON, that the page at a URL made last for a visitor with these headers. One may have printed a form. */
  madeAt(url: string, headers: Headers): string[] {
    for (const names of this.#nameLists.values()) {
      const data = names.map((name) => [name, requestValue(headers, name)]);
      const own = this.#byVisitor.get(visitorKey(url, data));
      if (own) return own.calls;
    }
    return this.#byUrl.get(url)?.calls ?? [];
  }

  /** The calls of the page's latest render, if that was for every visitor and all its calls are known. */
  toSendEarly(url: string): string[] {
    const known = this.#byUrl.get(url);
    return known?.maySendEarly ? known.calls : [];
  }

  rememberAt(url: string, calls: string[], isShared: boolean): void {
    const kept = thatFitHeaders(calls);
    // A render without calls may have had its form from a cached fragment, so the earlier calls stay.
    const known = this.#byUrl.peek(url);
    if (known) known.maySendEarly = false;
    if (kept.length > 0) this.#byUrl.set(url, { calls: kept, maySendEarly: isShared && kept.length === calls.length });
  }

  /** A call may print its arguments in the footer, so these are used only for a visitor who sends the same data. */
  rememberForVisitor(url: string, calls: string[], visitorData: ReadonlyMap<string, string>): void {
    const kept = thatFitHeaders(calls);
    if (kept.length === 0) return;
    const names = [...visitorData.keys()];
    this.#nameLists.set(JSON.stringify(names), names);
    this.#byVisitor.set(visitorKey(url, [...visitorData]), { calls: kept, maySendEarly: false });
  }

  /** @param loop The ids of the posts in the page's main loop. */
  predict(view: string, loop: readonly number[]): PhpCall[] {
    return (this.#byView.get(view) ?? []).flatMap(({ template, posts }) => {
      const ids = posts === 'none' ? [0] : posts === 'first' ? loop.slice(0, 1) : loop;
      return ids.map((id) => JSON.parse(template, (_, value) => (value === CURRENT_ID ? id : value)) as PhpCall);
    });
  }

  remember(view: string, loop: readonly number[], calls: Iterable<PhpCall>): void {
    const found = new Map<string, Prediction['posts']>();
    for (const call of calls) {
      const index = call.post ? loop.indexOf(call.post.id) : -1;
      const template = JSON.stringify(call, (_, value) => (index >= 0 && value === loop[index] ? CURRENT_ID : value));
      if (template.length > MAX_CALL_BYTES || found.get(template) === 'each') continue;
      found.set(template, index < 0 ? 'none' : index === 0 ? 'first' : 'each');
    }
    const predictions = [...found].slice(0, MAX_CALLS_PER_VIEW).map(([template, posts]) => ({ template, posts }));
    if (predictions.length > 0) this.#byView.set(view, predictions);
    else this.#byView.delete(view);
  }
}

function createCallsLru(): LRUCache<string, { calls: string[]; maySendEarly: boolean }> {
  return new LRUCache({
    maxSize: MAX_BYTES_OF_URLS,
    sizeCalculation: ({ calls }, key) => key.length + calls.join().length,
  });
}

function thatFitHeaders(calls: string[]): string[] {
  let bytes = 0;
  return calls.filter(({ length }) => {
    bytes += length;
    return bytes <= MAX_BYTES_PER_URL;
  });
}

function visitorKey(url: string, data: (string | undefined)[][]): string {
  return hash('sha256', JSON.stringify([url, data]));
}
