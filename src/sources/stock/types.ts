import type { MainQuery } from '../../query/index.ts';
import type { PostRecord } from '../../records/index.ts';
import type { RobotsAndCanonical } from '../shared/probe-url.ts';
import type { SiteWithThemePagesFlag } from '../shared/site.ts';

// The stock source's additions to the common records. They are private to src/sources/.

export interface StockSite extends SiteWithThemePagesFlag {
  /** An `X-Robots-Tag` that all of WordPress's own pages have. It is meant to hide only the backend. */
  backendRobotsTag?: string;
}

export interface StockPost extends PostRecord {
  /** The tags that Yoast SEO gives through REST for the post's own page. */
  seoHead?: string;
}

export interface StockQuery extends MainQuery {
  /** Set if WordPress's own page was read. */
  indexing?: RobotsAndCanonical;
}
