import { toPlainText } from '../html/index.ts';
import { memoizeByObject } from '../support/index.ts';
import type { PostQuery, Sort, SortKey } from './post-query.ts';
import type { PostRecord } from './records.ts';

const collator = new Intl.Collator('en', { sensitivity: 'base' });

/** The index of each value's first occurrence in a list. */
const positionsIn = memoizeByObject(
  (list: (string | number)[]) => new Map(list.map((value, at) => [value, at] as const).reverse()),
);

/** Compares posts as the database would, for sorts that REST cannot do. */
export function comparePosts(one: PostRecord, other: PostRecord, order: Sort[], query: PostQuery): number {
  for (const [key, direction] of order) {
    const [left, right] = [sortValue(one, key, query), sortValue(other, key, query)];
    const difference = typeof left === 'number' ? left - Number(right) : collator.compare(left, String(right));
    if (difference !== 0) return direction === 'asc' ? difference : -difference;
  }
  return 0;
}

function sortValue(post: PostRecord, key: SortKey, { ids = [], slugs = [], search = '' }: PostQuery): string | number {
  if (key === 'menu_order') return post.menuOrder;
  if (key === 'include') return positionsIn(ids).get(post.id) ?? -1;
  if (key === 'include_slugs') return positionsIn(slugs).get(post.slug) ?? -1;
  if (key === 'title') return toPlainText(post.title);
  if (key !== 'relevance') return post[key as 'date'];
  return `${Number(toPlainText(post.title).toLowerCase().includes(search.toLowerCase()))} ${post.date}`;
}
