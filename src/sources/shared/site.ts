import type { Site } from '../../records/index.ts';

/** What both sources learn about WordPress's own pages. */
export interface SiteWithPhpPagesFlag extends Site {
  /** False if WordPress's own pages are redirected or disabled, so that they cannot be used to check a URL. */
  hasPhpPages?: boolean;
}

export function hasPhpPages(site: SiteWithPhpPagesFlag): boolean {
  return site.hasPhpPages ?? false;
}
