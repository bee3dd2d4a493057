import type { Site } from '../records/index.ts';
import { memoizeByObject } from '../support/index.ts';
import { LinkRewriter } from './link-rewriter.ts';

/** The site's public URL. Crawlers need absolute URLs, so the plugin's setting is the fallback for --public-url. */
export function publicUrlOf(site: Site): string {
  return site.urls.frontend || site.webhookUrl;
}

export const absoluteLinkRewriter = memoizeByObject(
  (site: Site): LinkRewriter => new LinkRewriter({ ...site.urls, frontend: publicUrlOf(site) }),
);
