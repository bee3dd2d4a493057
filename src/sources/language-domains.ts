import { publicUrlOf } from '../links/index.ts';
import type { OtherSite, Site } from '../records/index.ts';

export interface DomainSettings {
  /** The languages that have a domain of their own. */
  domains: OtherSite[];
  /** Set if this is the frontend of one of those. `mainFrontend` is then the site's own public URL, if it has one. */
  domain?: OtherSite & { mainFrontend: string | undefined };
}

/** Adds to a site's URLs the domains of its languages. */
export function withLanguageDomains(site: Site, { domains, domain }: DomainSettings): Site {
  if (domains.length === 0) return site;
  const { urls, webhookUrl } = site;
  const main = { home: urls.home, frontend: domain ? (domain.mainFrontend ?? webhookUrl) : publicUrlOf(site) };
  const home = domain?.home ?? urls.home;
  const otherSites = [main, ...domains, ...(urls.otherSites ?? [])].filter((other) => other.home !== home);
  return { ...site, urls: { ...urls, home, otherSites, aliases: domains.map((one) => one.home) } };
}
