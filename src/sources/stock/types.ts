import type { MainQuery } from '../../query/index.ts';
import type { PostRecord } from '../../records/index.ts';
import type { RobotsAndCanonical } from '../shared/probe-url.ts';
import type { ProbedSite } from '../shared/site.ts';

// What this source knows besides the common records. No code outside this folder sees it.

export interface StockSite extends ProbedSite {
  /** An `X-Robots-Tag` that every page of WordPress has. It is there to hide the backend, and not the frontend. */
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
