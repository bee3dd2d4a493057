export { type Awaitable, allReady, isPromise, toPromise, unwrapResolved, whenReady } from './awaitable.ts';
export { chunk } from './chunk.ts';
export { depthFirst } from './depth-first.ts';
export { messageOf } from './error-message.ts';
export { createLru } from './lru.ts';
export { memoizeByObject, memoizeByString } from './memoize.ts';
export { phpFieldName } from './php-field-name.ts';
export { EncodingError, readText } from './read-text.ts';
export { addQueryParam, mergeParams, pathSegments, percentDecode, urlBasePath } from './url.ts';
