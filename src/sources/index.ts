export { diagnoseSite, type SiteDiagnosis, testWebhookDelivery } from './diagnose.ts';
export { HealthCheck } from './health-check.ts';
export type { ThemeSupport } from './plugin/discover.ts';
export { SourceManager } from './source-manager.ts';
export { stockSource } from './stock/source.ts';
