export { type Awaitable, allReady, isPromise, promised, unwrap, whenReady } from './awaitable.ts';
export { depthFirst } from './depth-first.ts';
export { messageOf } from './error-message.ts';
export { derived, memoized } from './memoize.ts';
export { phpFieldName } from './php-field-name.ts';
export { EncodingError, readText } from './read-text.ts';
export { withDeadline } from './timeout.ts';
export { decode, folderOf, mergeParams, segmentsOf, withParameter } from './url.ts';
