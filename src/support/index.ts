export { type Awaitable, allReady, isPromise, promised, unwrap, whenReady } from './awaitable.ts';
export { depthFirst } from './depth-first.ts';
export { MarkupParser } from './markup-parser.ts';
export { derived, memoized } from './memo.ts';
export { mergeParams } from './merge-params.ts';
export { messageOf } from './message-of.ts';
export { EncodingError, readText } from './read-text.ts';
