export { type PostPassword, RestClient, type RestClientOptions, type RestParams, toQueryString } from './client.ts';
export { isDeniedOrMissing, isOutage, UnsupportedError, WordPressError } from './errors.ts';
export { extractJson } from './extract-json.ts';
export type { HostWarningKind } from './host-warnings.ts';
export { isFromWpNode, LOOP_DETECTION_HEADER, rejectLoopedRequest } from './loop-detection.ts';
export { fetchAllPages, MAX_PER_PAGE } from './pagination.ts';
export { PROTOCOL } from './plugin-protocol.ts';
export { isRestError, LOGIN_ERROR_CODES, rethrowAsOutage } from './response-errors.ts';
export { type FinishedRequest, type HttpResponse, PING_ROUTE } from './transport.ts';
