export { comparePosts } from './compare-posts.ts';
export { CORE_STRINGS, type CoreString } from './core-strings.ts';
export {
  datePath,
  dateStructure,
  inferStructure,
  joinSegments,
  type Permalinks,
  rootOf,
  type SamplePost,
  tokensIn,
  toPath,
} from './permalinks.ts';
export { type PostQuery, period, type Sort, type SortKey, shiftDate, type TermFilter } from './post-query.ts';
export {
  type CommentQuery,
  filtersOf,
  type Neighbour,
  type PostList,
  type RecordSource,
  type Related,
  type TermQuery,
  type Window,
} from './queries.ts';
export type {
  CommentRecord,
  FileRecord,
  ImageSize,
  MenuItemRecord,
  MenuRecord,
  Meta,
  PostRecord,
  TermRecord,
  UserRecord,
} from './records.ts';
export {
  type Addresses,
  findTaxonomy,
  findType,
  type Locale,
  type PostType,
  pathOf,
  type Site,
  type SiteOptions,
  searchableTypes,
  type Taxonomy,
} from './site.ts';
export { toSlug } from './slugs.ts';
