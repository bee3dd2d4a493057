import type { z } from 'zod';
import type { DependencyCollector } from '../../cache/index.ts';
import { findElements, readAlternateLinks } from '../../html/index.ts';
import { cacheTags } from '../../invalidation/index.ts';
import type { LinkRewriter } from '../../links/index.ts';
import { CORE_STRINGS, type ContextLocator, type Site, type SiteContext } from '../../records/index.ts';
import { WordPressError } from '../../rest/index.ts';
import type { SourceConnection } from '../../wordpress/index.ts';
import { validateResponse } from './api.ts';
import { schemas, type VisitedPage } from './schemas.ts';
import { type PluginSite, pluginInfoOf } from './types.ts';
import { visit } from './visit.ts';

type Description = z.infer<typeof schemas.context>;

export function contextOfPage(
  { context }: VisitedPage,
  { site, links }: SourceConnection,
  url: string,
): ContextLocator | undefined {
  if (!context || context.key === pluginInfoOf(site)?.contextKey) return undefined;
  return { key: context.key, addresses: [...new Set([links.pagePathOf(context.home) ?? url, url])] };
}

/** The site's settings in a context. They are read at its home, or else at the page that named it. */
export async function describeContext(
  connection: SourceConnection,
  { key, addresses }: ContextLocator,
  collector: DependencyCollector,
): Promise<Site> {
  for (const address of addresses) {
    const {
      outcome,
      reads = [],
      post,
    } = await visit(connection, { address, route: 'context', params: { strings: CORE_STRINGS } });
    if (outcome.kind !== 'part') continue;
    const description = validateResponse('context', schemas.context, outcome.value);
    if (description.key !== key && address !== addresses.at(-1)) continue;
    collector.tag(reads);
    // An edit may move that page to another context.
    if (address !== addresses[0]) collector.tag([cacheTags.post(post)]);
    return toSite(connection, description, address);
  }
  throw new WordPressError(`WordPress did not describe the language of ${addresses.at(-1)}.`, { code: 'bad_answer' });
}

function toSite({ site, links }: SourceConnection, description: Description, address: string): PluginSite {
  const { menus, options, ...settings } = description.site;
  const info = pluginInfoOf(site);
  // A context changes labels. Paths and routes stay those of the site.
  const types = mapValues(site.types, (type, name) => {
    const { label, description: text } = description.types[name] ?? type;
    return { ...type, label, description: text };
  });
  const taxonomies = mapValues(site.taxonomies, (taxonomy, name) => {
    const { label, singularLabel } = description.taxonomies[name] ?? taxonomy;
    return { ...taxonomy, label, singularLabel };
  });
  return {
    ...site,
    ...settings,
    types,
    taxonomies,
    options: { ...site.options, ...options },
    plugin: info && { ...info, menus },
    context: { address, ...toFrontendLinks(description, links) },
  };
}

function toFrontendLinks(description: Description, links: LinkRewriter): Omit<SiteContext, 'address'> {
  const home = links.toFrontend(description.home);
  const withoutSlash = (url: string) => links.toFrontend(url).replace(/\/$/, '');
  const [form] = findElements(description.searchForm, (name) => name === 'form');
  const hidden = findElements(form?.content ?? '', (name, { type }) => name === 'input' && type === 'hidden');
  return {
    home,
    root: withoutSlash(description.root),
    links: mapValues(description.links, ({ base, query }) => ({ base: withoutSlash(base), query })),
    archives: mapValues(description.archives, (url) => links.toFrontend(url)),
    searchForm: {
      action: form?.attributes.action ? links.toFrontend(form.attributes.action) : home,
      hiddenFields: hidden.map(({ attributes: { name = '', value = '' } }) => [name, value]),
    },
    alternates: readAlternateLinks(links.rewriteHtml(description.alternates)),
  };
}

function mapValues<K extends string, T, U>(record: Record<K, T>, convert: (value: T, key: K) => U): Record<K, U> {
  const entries = Object.entries(record) as [K, T][];
  return Object.fromEntries(entries.map(([key, value]) => [key, convert(value, key)])) as Record<K, U>;
}
