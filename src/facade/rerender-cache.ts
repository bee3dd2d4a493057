import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import type { Dependencies } from '../cache/index.ts';
import type { MainQuery, RequestUrl } from '../query/index.ts';
import { haveSameItems } from '../support/index.ts';
import type { WordPress } from '../wordpress/index.ts';

const MAX_PAGES = 32;
const MAX_MEMOS_PER_PAGE = 500;
const MAX_CHARACTERS_PER_PAGE = 150_000;
/** Markup makes way for other inputs after this many misses in a row. Replacing it at each miss would be slow. */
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
  readonly #memos = new Map<string, Memo & { misses: number; characters: number }>();
  #characters = 0;

  /** @param now Markup is dropped if something that it read had expired at this time. */
  get(key: string, inputs: readonly unknown[], now: number): Memo | undefined {
    const memo = this.#memos.get(key);
    if (!memo) return undefined;
    memo.misses = haveSameItems(memo.inputs, inputs) ? 0 : memo.misses + 1;
    const isFresh = memo.reads.every(({ expires }) => expires > now);
    if (!isFresh || memo.misses > MAX_MISSES) {
      this.#memos.delete(key);
      this.#characters -= memo.characters;
    }
    return isFresh && memo.misses === 0 ? memo : undefined;
  }

  /** Does nothing if the key is taken, or the page has no more room. */
  add(key: string, { html, inputs, reads }: Memo): void {
    if (this.#memos.has(key) || this.#memos.size >= MAX_MEMOS_PER_PAGE) return;
    const texts = [key, html, ...inputs].filter((text) => typeof text === 'string');
    const characters = texts.reduce((sum, { length }) => sum + length, 0);
    if (this.#characters + characters > MAX_CHARACTERS_PER_PAGE) return;
    this.#characters += characters;
    // V8 keeps joined text as a tree of its pieces. A copy is flat, and so is quicker to join into each page.
    this.#memos.set(key, { html: structuredClone(html), inputs, reads, misses: 0, characters });
  }
}

let lastId = 0;
/** A visitor's own `WordPress` holds their request, so nothing here may refer to it. */
const ids = new WeakMap<WordPress, number>();

const pages = new LRUCache<string, { query: MainQuery; basis: readonly unknown[]; cache: RerenderCache }>({
  max: MAX_PAGES,
});

/**
 * Undefined until a page is rendered again with the same query and basis.
 * @param basis What else all of the page's markup may depend on. It is compared by identity.
 */
export function findRerenderCache(
  wordpress: WordPress,
  { path, search }: RequestUrl,
  query: MainQuery,
  basis: readonly unknown[],
): RerenderCache | undefined {
  // A visitor's own `WordPress` renders one page only, which must not take the place of another.
  if (!ids.has(wordpress)) {
    ids.set(wordpress, ++lastId);
    return undefined;
  }
  const key = `${ids.get(wordpress)} ${path}${search}`;
  const known = pages.get(key);
  // Without the plugin, each request builds its own query from cached records. Identical parts are compared at once.
  if (known && haveSameItems(known.basis, basis) && isDeepStrictEqual(known.query, query)) {
    known.query = query;
    return known.cache;
  }
  pages.set(key, { query, basis, cache: new RerenderCache() });
  return undefined;
}
