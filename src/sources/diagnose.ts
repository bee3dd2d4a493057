import { LinkRewriter } from '../links/index.ts';
import type { RestClient } from '../rest/index.ts';
import type { Connection } from '../wordpress/index.ts';
import { callPluginRoute } from './plugin/api.ts';
import { allPagesUncacheableWarning, noCacheReason } from './plugin/cache-policy.ts';
import { fetchSiteDescription, toSite } from './plugin/discover.ts';
import { schemas } from './plugin/schemas.ts';
import { visit } from './plugin/visit.ts';
import { hasPhpPages } from './shared/site.ts';
import { discoverSite } from './stock/discover.ts';
import { stockRecords } from './stock/source.ts';

export interface SiteDiagnosis {
  hasPhpPages: boolean;
  /** Its `frontend` is where it sends webhooks, if anywhere. */
  plugin?: { version: string; frontend: string };
  /** Why a plugin that is there is not used, or should be updated. */
  pluginWarning?: string;
  usersWarning?: string;
  cacheWarning?: string;
}

const ORDINARY_PAGES = ['/', '/?s=wp-node'];

/** Meets the site as the server does at its start, but tells the plugin nothing of a theme. Rejects as that would. */
export async function diagnoseSite(client: RestClient, frontend: string, hasSecret: boolean): Promise<SiteDiagnosis> {
  const warnings: Partial<SiteDiagnosis> = {};
  const warnOf = (subject: 'pluginWarning' | 'usersWarning') => (message: string) => {
    warnings[subject] = message;
  };
  const described = hasSecret && (await fetchSiteDescription(client, warnOf('pluginWarning')));
  if (described) {
    const site = await toSite(client, described, frontend, {});
    const cacheWarning = await findUncacheable({ client, site, links: new LinkRewriter(site.urls), warn() {} });
    return { ...warnings, hasPhpPages: hasPhpPages(site), plugin: described.plugin, cacheWarning };
  }

  const site = await discoverSite(client, frontend, {});
  const source = stockRecords({ client, site, links: new LinkRewriter(site.urls), warn: warnOf('usersWarning') });
  await Promise.all([source.users({ ids: [1] }), source.posts({ types: ['post'], limit: 1 })]);
  return { ...warnings, hasPhpPages: hasPhpPages(site) };
}

/** Has the plugin send the frontend a webhook that purges nothing. */
export async function testWebhookDelivery(client: RestClient): Promise<{ delivered: boolean; explanation: string }> {
  return callPluginRoute(client, 'site', schemas.delivery, { testDelivery: true }).catch((error: Error) => ({
    delivered: false,
    explanation: error.message,
  }));
}

/** A warning, if WordPress forbids caching of pages that are the same for everyone on any site. */
async function findUncacheable(connection: Connection): Promise<string | undefined> {
  const visits = ORDINARY_PAGES.map((url) => visit(connection, { address: url }).catch(() => undefined));
  const pages = (await Promise.all(visits)).flatMap((result) => (result?.outcome.kind === 'page' ? [result] : []));
  const [reason, ...others] = pages.map(noCacheReason);
  return reason && others.every(Boolean) ? allPagesUncacheableWarning(reason) : undefined;
}
