import { LinkRewriter } from '../links/index.ts';
import type { RestClient } from '../rest/index.ts';
import type { SourceConnection } from '../wordpress/index.ts';
import { callPluginRoute } from './plugin/api.ts';
import { allPagesUncacheableWarning, noCacheReason } from './plugin/cache-policy.ts';
import { fetchSiteDescription, type SiteDescription, toSite } from './plugin/discover.ts';
import { schemas } from './plugin/schemas.ts';
import { visit } from './plugin/visit.ts';
import { servesThemePages } from './shared/site.ts';
import { discoverSite } from './stock/discover.ts';
import { stockRecords } from './stock/source.ts';

export interface SiteDiagnosis {
  servesThemePages: boolean;
  /** `frontend` is the URL to which the plugin sends webhooks, or empty. */
  plugin?: Pick<SiteDescription['plugin'], 'version' | 'frontend' | 'features' | 'hasLoader' | 'damped'>;
  /** Why an installed plugin is not used, or should be updated. */
  pluginWarning?: string;
  usersWarning?: string;
  cacheWarning?: string;
}

const ORDINARY_PAGES = ['/', '/?s=wp-node'];

/** Discovers the site as the server does at startup, with the same errors, but does not register the theme. */
export async function diagnoseSite(client: RestClient, frontend: string, hasSecret: boolean): Promise<SiteDiagnosis> {
  const warnings: Partial<SiteDiagnosis> = {};
  const recordWarning = (subject: 'pluginWarning' | 'usersWarning') => (message: string) => {
    warnings[subject] = message;
  };
  const description = hasSecret && (await fetchSiteDescription(client, recordWarning('pluginWarning')));
  if (description) {
    const site = await toSite(client, description, frontend, {});
    const cacheWarning = await findCacheWarning({ client, site, links: new LinkRewriter(site.urls), warn() {} });
    return { ...warnings, servesThemePages: servesThemePages(site), plugin: description.plugin, cacheWarning };
  }

  const site = await discoverSite(client, frontend, {});
  const source = stockRecords({
    client,
    site,
    links: new LinkRewriter(site.urls),
    warn: recordWarning('usersWarning'),
  });
  await Promise.all([source.users({ ids: [1] }), source.posts({ types: ['post'], limit: 1 })]);
  return { ...warnings, servesThemePages: servesThemePages(site) };
}

/** Makes the plugin send the frontend a test webhook that purges nothing. */
export async function testWebhookDelivery(client: RestClient): Promise<{ delivered: boolean; explanation: string }> {
  return callPluginRoute(client, 'site', schemas.delivery, { testDelivery: true }).catch((error: Error) => ({
    delivered: false,
    explanation: error.message,
  }));
}

/** Returns a warning if WordPress forbids caching of pages that are normally the same for every visitor. */
async function findCacheWarning(connection: SourceConnection): Promise<string | undefined> {
  const visits = ORDINARY_PAGES.map((url) => visit(connection, { address: url }).catch(() => undefined));
  const pages = (await Promise.all(visits)).flatMap((result) => (result?.outcome.kind === 'page' ? [result] : []));
  const [reason, ...others] = pages.map(noCacheReason);
  return reason && others.every(Boolean) ? allPagesUncacheableWarning(reason) : undefined;
}
