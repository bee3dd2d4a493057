export {
  chooseOption,
  isTruthy,
  type ListArgument,
  parseArguments,
  toArguments,
  toDirection,
  toIds,
  toList,
  unsupportedArgumentError,
} from './arguments/parse.ts';
export { parsePostArgs } from './arguments/parse-post-args.ts';
export { shorthandClauses, toTermFilter } from './arguments/parse-tax-query.ts';
export type { PostArgs, TaxClause } from './arguments/post-args.ts';
export { BatchLoader, keyById } from './batch-loader.ts';
export { findPostByIdOrPath, type PostLocator } from './find-post.ts';
export { describeCall, type PhpCall, type PhpCallResult, PhpError, type PhpRunner, TYPE_KEY } from './php-calls.ts';
export type { CommentResult, CommentSubmission, Source, SourceConnection } from './source.ts';
export type {
  BlockRenderer,
  ContentOptions,
  CurrentPage,
  PageTransform,
  SourceHead,
  StyleOptions,
  TemplateTags,
} from './template-tags.ts';
export {
  type ConnectedSource,
  TTL_WITH_WEBHOOKS,
  WordPress,
  type WordPressOptions,
} from './wordpress.ts';
