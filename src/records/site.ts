import type { Permalinks } from './permalinks.ts';

export interface PostType {
  name: string;
  label: string;
  description: string;
  route: string;
  hierarchical: boolean;
  /** Whether its posts have pages of their own. */
  public: boolean;
  searchable: boolean;
  taxonomies: string[];
  /** The path that its posts' addresses begin with, without slashes at the ends. */
  base: string;
  queryVar: string;
  /** The path of its archive, if it has one. */
  archive?: string;
}

export interface Taxonomy {
  name: string;
  label: string;
  singularLabel: string;
  route: string;
  /** The name under which posts list and are filtered by its terms. */
  field: string;
  hierarchical: boolean;
  public: boolean;
  types: string[];
  base: string;
  queryVar: string;
}

/** WordPress's settings by their own names. A theme can state the ones that the REST API hides. */
export interface SiteOptions {
  posts_per_page?: number;
  date_format?: string;
  time_format?: string;
  page_for_posts?: number;
  wp_page_for_privacy_policy?: number;
  [name: string]: unknown;
}

/** All that holds for the whole site. */
export interface Site {
  name: string;
  description: string;
  urls: SiteUrls;
  /** An IANA name, or else an offset in hours. */
  timezone: string | number;
  /** The oldest release that behaves as this one does, where that matters to a theme: 6.1, 6.4, 6.8, 6.9 or 7. */
  version: number;
  icon: string;
  logo: number;
  /** The id of the static front page, or 0. */
  frontPage: number;
  showsPostsOnFront: boolean;
  types: Record<string, PostType>;
  taxonomies: Record<string, Taxonomy>;
  permalinks: Permalinks;
  options: SiteOptions;
  locale?: Locale;
  /** The ids of the sidebars that have widgets, as far as can be known. */
  sidebars: string[];
  /** The frontend's URL as WordPress has it, for sending webhooks. Empty if it sends none. */
  webhookUrl: string;
  /** Whether feeds and embeds can be served. */
  hasFeeds: boolean;
  /** Whether posts can be filtered and sorted by meta, by comment count and at random. */
  supportsMetaQueries: boolean;
}

/** WordPress's own words in the site's language. Days begin with Sunday. */
export interface Locale {
  strings: Record<string, string>;
  months: string[];
  shortMonths: string[];
  /** The months' names after a day's number, in the languages where they differ. */
  genitives: string[];
  weekdays: string[];
  shortWeekdays: string[];
  meridiem: Record<string, string>;
  thousands: string;
  rtl: boolean;
}

// Names come from visitors and themes, so they must not find `constructor` and its like.
export function findType(site: Site, name: string): PostType | undefined {
  return Object.hasOwn(site.types, name) ? site.types[name] : undefined;
}

export function findTaxonomy(site: Site, name: string): Taxonomy | undefined {
  return Object.hasOwn(site.taxonomies, name) ? site.taxonomies[name] : undefined;
}

/** The types that a search covers. */
export function searchableTypes(site: Site): string[] {
  return Object.values(site.types)
    .filter((type) => type.searchable && type.name !== 'attachment')
    .map((type) => type.name);
}

/** A link on the frontend as a path below its home. */
export function pathBelowHome(site: Site, link: string): string {
  return link.startsWith(site.urls.frontend) ? link.slice(site.urls.frontend.length) : link;
}
export interface SiteUrls {
  /** WordPress's Site Address, which its links to pages begin with. */
  home: string;
  /** WordPress Address: where wp-admin and the files are. */
  wordpress: string;
  /** Where this server reaches WordPress, if that is by another name. */
  internal?: string;
  /** The frontend's address, or '' for root-relative links. */
  frontend: string;
  /** The URLs of the folders that WordPress keeps uploads and plugins in, if they are known. */
  fileFolders?: string[];
  /** Whether the permalink structure ends in `.php`, so that such a path need not be a script. */
  pagesEndInPhp?: boolean;
}
