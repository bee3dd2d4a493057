export { type Address, addressTags, pathTag, splitAddress, withoutPrefix } from './address.ts';
export { templateHierarchy } from './hierarchy.ts';
export { pagePath } from './listing.ts';
export {
  type Flag,
  type MainQuery,
  notFound,
  numberOf,
  pageNumberOf,
  queryAbout,
  type Resolution,
} from './main-query.ts';
export { resolve } from './resolve.ts';
export { lookUpPost, partLink, partsOf } from './singular.ts';
export { formatPath } from './subject.ts';
