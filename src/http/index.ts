export { purgeKeys } from './cdn.ts';
export { addCounts, type Counts, zeroCounts } from './metrics.ts';
export { Pages } from './pages.ts';
export type { Rendered } from './rendered.ts';
export { createRouter } from './router.ts';
export { Secret } from './secret.ts';
export { StaticFiles } from './static-files.ts';
export type { PurgeRequest } from './webhook.ts';
