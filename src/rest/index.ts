export { Client, type ClientOptions, type Key, type Params, toQueryString } from './client.ts';
export { isOutage, isRefusal, UnsupportedError, WordPressError } from './errors.ts';
export { findJson } from './extract-json.ts';
export type { Quirk } from './host-warnings.ts';
export { isFromFrontend, LOOP_HEADER, refuseLoop } from './loop-detection.ts';
export { PAGE_LIMIT, readCollection } from './pagination.ts';
export { PROTOCOL } from './plugin-protocol.ts';
export { asOutage, isRestError, WRONG_LOGIN } from './response-errors.ts';
export { IDLE_ROUTE, type Reply } from './transport.ts';
