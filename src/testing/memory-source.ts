import { Cache } from '../cache/index.ts';
import {
  adjacentTermFilters,
  comparePosts,
  type PostQuery,
  type PostRecord,
  type RecordSource,
  type Site,
  type TermFilter,
} from '../records/index.ts';
import type { RestClient } from '../rest/index.ts';
import { stockSource } from '../sources/index.ts';
import { WordPress } from '../wordpress/index.ts';
import type { FixtureRecords } from './fixtures.ts';
import { type PhpStandIns, standInPhpRunner } from './php-stand-ins.ts';

const CACHE_BYTES = 2 ** 26;

/** A `WordPress` that has only this content, and an empty cache. */
export function memoryWordPress(site: Site, content: FixtureRecords, php?: PhpStandIns): WordPress {
  const throwNoRestApi = (): never => {
    throw new Error('A test has no REST API. Put the request behind a service, and replace that.');
  };
  return new WordPress({
    cache: new Cache({ budget: CACHE_BYTES, grace: 0 }),
    client: new Proxy({} as RestClient, { get: throwNoRestApi }),
    warn: throwNoRestApi,
    discover: async () => site,
    createSource: (wordpress, connection) => ({
      ...stockSource(wordpress, connection, { checksPages: false }),
      ...memorySource(content),
      php: php && standInPhpRunner(php),
    }),
  });
}

/** A source that reads from a test's fixtures. It has no comments and no menus. */
export function memorySource({ posts, terms, users }: FixtureRecords): RecordSource {
  const find = (query: PostQuery) => {
    const found = posts.filter((post) => matches(post, query));
    found.sort((one, other) => comparePosts(one, other, query.order ?? [['date', 'desc']], query));
    return { posts: paginate(found, query), total: found.length };
  };
  return {
    posts: async (query) => find(query),
    adjacent: async (post, adjacent) => {
      const direction = adjacent.side === 'before' ? 'desc' : 'asc';
      return find({
        types: [post.type],
        terms: adjacentTermFilters(post, adjacent),
        [adjacent.side]: post.date,
        order: [['date', direction]],
      }).posts[0];
    },
    terms: async (query) => {
      const { taxonomy, ids, excludeIds, slugs, search = '', parent = 0, orderby, order } = query;
      const found = terms.filter(
        (term) =>
          term.taxonomy === taxonomy &&
          isAmong(term.id, ids, excludeIds) &&
          isAmong(term.slug, slugs) &&
          contains(term.name, search) &&
          !parent,
      );
      found.sort((one, other) =>
        orderby === 'count' || orderby === 'id' ? one[orderby] - other[orderby] : one.name.localeCompare(other.name),
      );
      return paginate(order === 'desc' ? found.reverse() : found, query);
    },
    users: async (by) => users.filter((user) => ('ids' in by ? by.ids.includes(user.id) : by.slug === user.slug)),
    comments: async () => [],
    commentCounts: async () => new Map(),
    menus: async () => [],
    menuItems: async () => ({ items: [], hidden: [] }),
  };
}

function matches(post: PostRecord, query: PostQuery): boolean {
  const { terms = [], after = '', before = '~', modifiedAfter = '', modifiedBefore = '~' } = query;
  const hasTerms = ({ taxonomy, ids, operator }: TermFilter) => {
    const matchCount = ids.filter((id) => post.terms[taxonomy]?.includes(id)).length;
    return operator === 'NOT IN'
      ? matchCount === 0
      : matchCount > 0 && (operator === 'IN' || matchCount === ids.length);
  };
  return [
    isAmong(post.type, query.types) && isAmong(post.id, query.ids, query.excludeIds) && isAmong(post.slug, query.slugs),
    isAmong(post.parent, query.parents, query.excludeParents) &&
      isAmong(post.author, query.authors, query.excludeAuthors),
    query.termRelation === 'OR' ? terms.some(hasTerms) : terms.every(hasTerms),
    after < post.date && post.date < before && modifiedAfter < post.modified && post.modified < modifiedBefore,
    contains(`${post.title} ${post.content}`, query.search ?? '') && (!query.sticky || post.sticky),
  ].every(Boolean);
}

function isAmong<T>(value: T, included: T[] | undefined, excluded: T[] = []): boolean {
  return (included?.includes(value) ?? true) && !excluded.includes(value);
}

function contains(text: string, words: string): boolean {
  return words.split(' ').every((word) => text.toLowerCase().includes(word.toLowerCase()));
}

function paginate<T>(items: T[], { offset = 0, limit = Infinity }: { offset?: number; limit?: number }): T[] {
  return items.slice(offset, offset + limit);
}
