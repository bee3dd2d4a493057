import type { Site } from '../records/index.ts';
import { Links } from './link-rewriter.ts';

/** Where crawlers find the site. They need whole addresses, so the plugin's setting can stand in for --public-url. */
export function publicAddress(site: Site): string {
  return site.addresses.frontend || site.webhookUrl;
}

export function publicLinks(site: Site): Links {
  return new Links({ ...site.addresses, frontend: publicAddress(site) });
}
