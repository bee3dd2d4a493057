export { purgeKeys } from './cdn.ts';
export { errorResponse } from './errors.ts';
export type { Desk } from './forms.ts';
export { Keyring } from './keyring.ts';
export { addCounts, type Counts, zeroCounts } from './metrics.ts';
export { Pages } from './pages.ts';
export { type Caller, Proxies } from './proxies.ts';
export type { Rendered } from './rendered.ts';
export { routeUrl } from './route-url.ts';
export { createRouter, type RouterOptions } from './router.ts';
export {
  type Binding,
  type Middleware,
  type RouteHandler,
  Routes,
  type RouteTable,
} from './routes.ts';
export { Secret } from './secret.ts';
export { createShortcut, type Shortcut } from './shortcut.ts';
export type { RouteRunner, RouteVisit } from './theme-routes.ts';
export { inTurns } from './turns.ts';
export type { PurgeRequest } from './webhook.ts';
