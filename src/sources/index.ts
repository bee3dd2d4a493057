export { type Checkup, checkUp, testDelivery } from './diagnose.ts';
export { HealthCheck } from './health-check.ts';
export type { Offerings } from './plugin/discover.ts';
export { SourceManager } from './source-manager.ts';
export { stockSource } from './stock/source.ts';
