export {
  absint,
  type ConditionalFlag,
  type MainQuery,
  notFoundQuery,
  pageNumberOf,
  type QueriedObject,
  type QueryVars,
  queryForObject,
  trueConditionalFlags,
} from './main-query.ts';
export { currentPostPart, pagedPath, postFormatPath, postPartLink, splitAtNextPage } from './page-links.ts';
export { queriedPostTitle, queriedTermTitle, queriedTypeTitle } from './queried-titles.ts';
export { customPostTypes, readQueryString } from './query-vars.ts';
export {
  cacheTagForPath,
  cacheTagsForUrl,
  type RequestUrl,
  splitTrackingParams,
  withoutPrefix,
} from './request-url.ts';
export type { ForwardedResponse, Redirect, ResolvedUrl } from './resolved-url.ts';
export { templateHierarchy, viewNameOfTemplateFile } from './template-hierarchy.ts';
