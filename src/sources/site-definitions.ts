import { z } from 'zod';
import { LinkRewriter } from '../links/index.ts';
import type { Site } from '../records/index.ts';
import type { RestClient } from '../rest/index.ts';
import { callPluginRoute, validateResponse } from './plugin/api.ts';
import { fetchSiteDescription, toSite } from './plugin/discover.ts';
import { visit } from './plugin/visit.ts';
import { discoverSite } from './stock/discover.ts';

export interface FieldDefinition {
  key: string;
  name: string;
  type?: string;
  return_format?: unknown;
  multiple?: unknown;
  field_type?: unknown;
  /** Sub fields, or the layouts of a flexible content field. */
  members: FieldDefinition[];
}

const field: z.ZodType<FieldDefinition> = z.lazy(() =>
  z.looseObject({ key: z.string(), name: z.string(), type: z.string().optional(), members: z.array(field) }),
);

const permissions = z.array(
  z.object({
    kind: z.enum(['function', 'hook']),
    name: z.string(),
    state: z.enum(['default', 'allowed', 'refused', 'undefined', 'internal']),
    cure: z.string(),
  }),
);

export type CallPermission = z.infer<typeof permissions>[number];

/** The site's settings, and its ACF fields if the plugin can tell them. Changes nothing in WordPress. */
export async function fetchSiteDefinitions(
  client: RestClient,
  hasSecret: boolean,
): Promise<{ site: Site; fields?: FieldDefinition[] }> {
  const description = hasSecret ? await fetchSiteDescription(client, () => {}) : undefined;
  if (!description) return { site: await discoverSite(client, '', {}) };
  const hasCalls = description.plugin.features.includes('calls');
  const fields = hasCalls ? await callPluginRoute(client, 'fields', z.array(field)) : undefined;
  return { site: await toSite(client, description, '', {}), fields };
}

/** What WordPress says of each function and hook. Undefined without a plugin that can run them. */
export async function fetchCallPermissions(
  client: RestClient,
  hasSecret: boolean,
  names: Record<CallPermission['kind'], string[]>,
): Promise<CallPermission[] | undefined> {
  const description = hasSecret ? await fetchSiteDescription(client, () => {}) : undefined;
  if (!description?.plugin.features.includes('calls')) return undefined;
  const site = await toSite(client, description, '', {});
  // Some plugins define their template functions and hooks only for pages.
  const connection = { client, site, links: new LinkRewriter(site.urls), warn() {} };
  const { outcome } = await visit(connection, { address: '/', route: 'allowed', params: names });
  return validateResponse('allowed', permissions, outcome.kind === 'part' ? outcome.value : undefined);
}
