export {
  choose,
  isTruthy,
  type List,
  parseArguments,
  toArguments,
  toDirection,
  toIds,
  toList,
  unsupported,
} from './arguments.ts';
export { recallPosts, tagsOfAffected, tagsOfShown } from './changes.ts';
export type { Fetched } from './documents/document.ts';
export { folderOf, publicAddress } from './documents/public-links.ts';
export type { Document } from './documents/response.ts';
export { isOutage, UnsupportedError, WordPressError } from './errors.ts';
export { isUsualDocument } from './front-end.ts';
export { type HeadTag, readHeadTags, withoutHeadTags } from './head-tags.ts';
export { rewriteText, splitAtComments, stripTags, toPlainText, toStoredName, trimWords } from './html.ts';
export { type Addresses, backendHome, isBackendPath, withoutOwnFolder, withParameter } from './links.ts';
export { tagsOfDetails } from './plugin/changes.ts';
export type { Offerings } from './plugin/discover.ts';
export type { ContentOptions } from './plugin/markup.ts';
export type { CoreString } from './plugin/strings.ts';
export type { PostArgs, TaxClause } from './posts/args.ts';
export { comparePosts } from './posts/compare.ts';
export { parsePostArgs } from './posts/parse-args.ts';
export { shorthandClauses, toFilter } from './posts/parse-terms.ts';
export { type PostQuery, period, type Sort, type TermFilter } from './posts/post-query.ts';
export type * from './records.ts';
export type { ClientOptions, Key, Params } from './rest/client.ts';
export { Client } from './rest/client.ts';
export { LOOP_HEADER, refuseLoop } from './rest/loop.ts';
export type { Quirk } from './rest/quirks.ts';
export { type Checkup, checkUp, testDelivery } from './site/checkup.ts';
export { datePath, dateStructure, joinSegments, rootOf, tokensIn, toPath } from './site/permalinks.ts';
export * from './site/site.ts';
export type { Redirect, Verdict } from './site/verdict.ts';
export { decode, segmentsOf, toSlug } from './slugs.ts';
export { filtersOf, type Source, type TermQuery } from './source.ts';
export { yoastHead } from './stock/yoast.ts';
export { type Receipt, type Submission, submitComment } from './submit-comment.ts';
export { isJoint, tags } from './tags.ts';
export { WordPress } from './wordpress.ts';
