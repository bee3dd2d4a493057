import { Links } from '../links/index.ts';
import type { Client } from '../rest/index.ts';
import type { Connection } from '../wordpress/index.ts';
import { ask } from './plugin/api.ts';
import { everyPageIsUncacheable, noCacheReason } from './plugin/cache-policy.ts';
import { describeSite, toSite } from './plugin/discover.ts';
import { schemas } from './plugin/schemas.ts';
import { visit } from './plugin/visit.ts';
import { hasPhpPages } from './shared/site.ts';
import { discoverSite } from './stock/discover.ts';
import { stockRecords } from './stock/source.ts';

export interface Checkup {
  hasFrontEnd: boolean;
  /** Its `frontend` is where it sends webhooks, if anywhere. */
  plugin?: { version: string; frontend: string };
  /** Why a plugin that is there is not used, or should be updated. */
  pluginWarning?: string;
  usersWarning?: string;
  cacheWarning?: string;
}

const ORDINARY_PAGES = ['/', '/?s=wp-node'];

/** Meets the site as the server does at its start, but tells the plugin nothing of a theme. Rejects as that would. */
export async function checkUp(client: Client, frontend: string, hasSecret: boolean): Promise<Checkup> {
  const warnings: Partial<Checkup> = {};
  const warnOf = (subject: 'pluginWarning' | 'usersWarning') => (message: string) => {
    warnings[subject] = message;
  };
  const described = hasSecret && (await describeSite(client, warnOf('pluginWarning')));
  if (described) {
    const site = await toSite(client, described, frontend, {});
    const cacheWarning = await findUncacheable({ client, site, links: new Links(site.addresses), warn() {} });
    return { ...warnings, hasFrontEnd: hasPhpPages(site), plugin: described.plugin, cacheWarning };
  }

  const site = await discoverSite(client, frontend, {});
  const source = stockRecords({ client, site, links: new Links(site.addresses), warn: warnOf('usersWarning') });
  await Promise.all([source.users({ ids: [1] }), source.posts({ types: ['post'], limit: 1 })]);
  return { ...warnings, hasFrontEnd: hasPhpPages(site) };
}

/** Has the plugin send the frontend a webhook that purges nothing. */
export async function testDelivery(client: Client): Promise<{ delivered: boolean; explanation: string }> {
  return ask(client, 'site', schemas.delivery, { testDelivery: true }).catch((error: Error) => ({
    delivered: false,
    explanation: error.message,
  }));
}

/** A warning, if WordPress forbids caching of pages that are the same for everyone on any site. */
async function findUncacheable(connection: Connection): Promise<string | undefined> {
  const visits = ORDINARY_PAGES.map((address) => visit(connection, { address }).catch(() => undefined));
  const pages = (await Promise.all(visits)).flatMap((result) => (result?.outcome.kind === 'page' ? [result] : []));
  const [reason, ...others] = pages.map(noCacheReason);
  return reason && others.every(Boolean) ? everyPageIsUncacheable(reason) : undefined;
}
