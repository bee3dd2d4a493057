import type { Site } from '../../records/index.ts';

/** What both sources learn about WordPress's own pages. */
export interface SiteWithThemePagesFlag extends Site {
  /** False if WordPress's own pages are redirected or disabled, so that they cannot be used to check a URL. */
  servesThemePages?: boolean;
}

export function servesThemePages(site: SiteWithThemePagesFlag): boolean {
  return site.servesThemePages ?? false;
}
