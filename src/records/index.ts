export { comparePosts } from './compare-posts.ts';
export { type ContextLocator, linkInContext, type SiteContext } from './context.ts';
export { CORE_STRINGS, type CoreString } from './core-strings.ts';
export {
  buildPath,
  datePath,
  datePermastruct,
  indexPhpPrefix,
  inferPermalinkStructure,
  joinSegments,
  type Permalinks,
  rewriteTagsIn,
  type SamplePost,
} from './permalinks.ts';
export { dateRange, type PostQuery, type Sort, type SortKey, shiftDate, type TermFilter } from './post-query.ts';
export {
  type AdjacentPostQuery,
  adjacentTermFilters,
  type CommentQuery,
  type MenuItems,
  type OffsetAndLimit,
  type PostList,
  type RecordSource,
  type RelatedRecords,
  type TermQuery,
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
  findTaxonomy,
  findType,
  type Locale,
  type NetworkSite,
  type OtherSite,
  type PostType,
  pathBelowHome,
  type RelayOptions,
  type Site,
  type SiteOptions,
  type SiteUrls,
  searchableTypes,
  type Taxonomy,
} from './site.ts';
export { toSlug } from './slugs.ts';
