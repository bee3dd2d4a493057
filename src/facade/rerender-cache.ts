import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import type { Dependencies } from '../cache/index.ts';
import type { MainQuery, RequestUrl } from '../query/index.ts';
import { haveSameItems, memoizeByObject } from '../support/index.ts';
import type { WordPress } from '../wordpress/index.ts';

const MAX_PAGES = 32;
const MAX_MEMOS_PER_PAGE = 500;
const MAX_CHARACTERS_PER_PAGE = 150_000;
/** Markup makes way for other inputs after this many misses in a row. To replace it at each would cost more than it saves. */
const MAX_MISSES = 10;

export interface Memo {
  html: string;
  /** The values that the markup was made from. They are compared by identity. */
  inputs: readonly unknown[];
  /** What was read from the cache for it. */
  reads: readonly Dependencies[];
}

/** The markup that earlier renders of one page have made. */
export class RerenderCache {
  readonly #memos = new Map<string, Memo & { misses: number }>();
  #characters = 0;

  /** @param now Markup is dropped if something that it read had expired at this time. */
  get(key: string, inputs: readonly unknown[], now: number): Memo | undefined {
    const memo = this.#memos.get(key);
    if (!memo) return undefined;
    memo.misses = haveSameItems(memo.inputs, inputs) ? 0 : memo.misses + 1;
    const isFresh = memo.reads.every(({ expires }) => expires > now);
    if (!isFresh || memo.misses > MAX_MISSES) {
      this.#memos.delete(key);
      this.#characters -= memo.html.length;
    }
    return isFresh && memo.misses === 0 ? memo : undefined;
  }

  /** Does nothing if the key is taken, or the page has no more room. */
  add(key: string, { html, inputs, reads }: Memo): void {
    const isFull = this.#memos.size >= MAX_MEMOS_PER_PAGE || this.#characters + html.length > MAX_CHARACTERS_PER_PAGE;
    if (isFull || this.#memos.has(key)) return;
    this.#characters += html.length;
    // V8 keeps joined text as a tree of its pieces. A copy is flat, and so is quicker to join into each page.
    this.#memos.set(key, { html: structuredClone(html), inputs, reads, misses: 0 });
  }
}

let lastId = 0;
/** A visitor's own `WordPress` holds their request, so nothing here may refer to it. */
const idOf = memoizeByObject((_: WordPress) => ++lastId);

const pages = new LRUCache<string, { query: MainQuery; basis: readonly unknown[]; cache: RerenderCache }>({
  max: MAX_PAGES,
});

/**
 * Undefined until a page is rendered a second time with the same query and basis, which a personal page never is.
 * @param basis What else all of the page's markup may depend on. It is compared by identity.
 */
export function findRerenderCache(
  wordpress: WordPress,
  { path, search }: RequestUrl,
  query: MainQuery,
  basis: readonly unknown[],
): RerenderCache | undefined {
  const key = `${idOf(wordpress)} ${path}${search}`;
  const known = pages.get(key);
  // Without the plugin, each request builds its own query from cached records. Identical parts are compared at once.
  if (known && haveSameItems(known.basis, basis) && isDeepStrictEqual(known.query, query)) {
    known.query = query;
    return known.cache;
  }
  pages.set(key, { query, basis, cache: new RerenderCache() });
  return undefined;
}
