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
} from './arguments/parse.ts';
export { parsePostArgs } from './arguments/parse-post-args.ts';
export { shorthandClauses, toFilter } from './arguments/parse-tax-query.ts';
export type { PostArgs, TaxClause } from './arguments/post-args.ts';
export { Batch, byId } from './batch-loader.ts';
export { lookUpPost, type Wanted } from './find-post.ts';
export type { Connection, Receipt, Source, Submission } from './source.ts';
export type { BlockRenderer, ContentOptions, CurrentPage, SourceHead, TemplateTags } from './template-tags.ts';
export { SITE_KEY, TTL_WITH_WEBHOOKS, WordPress, type WordPressOptions } from './wordpress.ts';
