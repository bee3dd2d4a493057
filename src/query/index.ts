export {
  type Flag,
  flagsOf,
  type MainQuery,
  notFound,
  numberOf,
  pageNumberOf,
  type Queried,
  type QueryVars,
  queryAbout,
} from './main-query.ts';
export { formatPath, pagePath, partLink, partsOf, shownPart } from './page-links.ts';
export { queriedPostTitle, queriedTermTitle, queriedTypeTitle } from './queried-titles.ts';
export { customTypes, readQueryString } from './query-vars.ts';
export { type Address, addressTags, pathTag, splitAddress, withoutPrefix } from './request-url.ts';
export type { Document, Redirect, Resolution } from './resolution.ts';
export { templateHierarchy, viewOfFile } from './template-hierarchy.ts';
