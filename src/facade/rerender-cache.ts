import { LRUCache } from 'lru-cache';
import type { MainQuery } from '../query/index.ts';

const MAX_PAGES = 32;
const MAX_MEMOS_PER_PAGE = 50;

interface Memo {
  html: string;
  inputs: readonly unknown[];
  readsUrl: boolean;
}

/**
 * The markup that earlier renders of a page have made, for pages that are rendered for each visitor.
 * A purge needs no handling here, because a page then has other objects as its query and inputs.
 */
const memosByQuery = new LRUCache<MainQuery, Map<string, Memo>>({ max: MAX_PAGES, memoMethod: () => new Map() });

export function findMarkupOfEarlierRender(query: MainQuery, key: string, inputs: readonly unknown[]): Memo | undefined {
  const memo = memosByQuery.get(query)?.get(key);
  return memo?.inputs.every((input, at) => input === inputs[at]) ? memo : undefined;
}

export function saveMarkupForNextRender(query: MainQuery, key: string, memo: Memo): void {
  const memos = memosByQuery.memo(query);
  if (memos.size < MAX_MEMOS_PER_PAGE || memos.has(key)) memos.set(key, memo);
}
