import { LRUCache } from 'lru-cache';
import type { PhpCall } from '../../wordpress/index.ts';

/** Stands for the current post's id in a remembered call. */
const CURRENT_ID = '\0current post';
const MAX_VIEWS = 500;
const MAX_CALLS_PER_VIEW = 200;
const MAX_CALL_BYTES = 2000;
/** The calls that go with a form must fit in the request's headers. */
const MAX_BYTES_PER_URL = 6000;
const MAX_BYTES_OF_URLS = 2 ** 22;

interface Prediction {
  /** The call as JSON. */
  template: string;
  /** Which posts of the main loop it was made for. */
  posts: 'none' | 'first' | 'each';
}

/** Remembers the calls that each view made last, so that the next page's can all be sent before the view asks. */
export class CallPredictions {
  readonly #byView = new LRUCache<string, Prediction[]>({ max: MAX_VIEWS });
  readonly #byUrl = new LRUCache<string, { calls: string[]; areExpected: boolean }>({
    maxSize: MAX_BYTES_OF_URLS,
    sizeCalculation: ({ calls }, url) => url.length + calls.join().length,
  });

  /** The calls, as JSON, that the page at a URL made last. One of them may have printed a form. */
  madeAt(url: string): string[] {
    return this.#byUrl.get(url)?.calls ?? [];
  }

  /** The same, if they are all the calls of the page's latest render, and that page was for every visitor. */
  expectedAt(url: string): string[] {
    const known = this.#byUrl.get(url);
    return known?.areExpected ? known.calls : [];
  }

  rememberAt(url: string, calls: string[], isShared: boolean): void {
    let bytes = 0;
    const kept = calls.filter(({ length }) => {
      bytes += length;
      return bytes <= MAX_BYTES_PER_URL;
    });
    // A render without calls may have had its form from a cached fragment, so the earlier calls stay.
    const known = this.#byUrl.peek(url);
    if (known) known.areExpected = false;
    if (kept.length > 0) this.#byUrl.set(url, { calls: kept, areExpected: isShared && kept.length === calls.length });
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
