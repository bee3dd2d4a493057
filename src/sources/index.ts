export { diagnoseSite, type SiteDiagnosis, testWebhookDelivery } from './diagnose.ts';
export { HealthCheck } from './health-check.ts';
export type { DomainSettings } from './language-domains.ts';
export type { ThemeSupport } from './plugin/discover.ts';
export { toForwardedResponse } from './shared/forward-response.ts';
export { toFrontendRedirect } from './shared/probe-url.ts';
export {
  type CallPermission,
  type FieldDefinition,
  fetchCallPermissions,
  fetchSiteDefinitions,
} from './site-definitions.ts';
export { SourceManager } from './source-manager.ts';
export { stockSource } from './stock/source.ts';
