import type { Site } from '../records/index.ts';
import { LinkRewriter } from './link-rewriter.ts';

/** Where crawlers find the site. They need whole addresses, so the plugin's setting can stand in for --public-url. */
export function publicUrlOf(site: Site): string {
  return site.urls.frontend || site.webhookUrl;
}

export function absoluteLinkRewriter(site: Site): LinkRewriter {
  return new LinkRewriter({ ...site.urls, frontend: publicUrlOf(site) });
}
