import { Links } from '../links.ts';
import type { Site } from '../site/site.ts';

/** Where crawlers find the site. They need whole addresses, so the plugin's setting can stand in for --public-url. */
export function publicAddress(site: Site): string {
  return site.addresses.frontend || (site.plugin?.frontend ?? '');
}

export function publicLinks(site: Site): Links {
  return new Links({ ...site.addresses, frontend: publicAddress(site) });
}

/** The path of a site's address without its last slash, and so empty at a host's root. */
export function folderOf(address: string): string {
  return URL.parse(address)?.pathname.replace(/\/$/, '') ?? '';
}
