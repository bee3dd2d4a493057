import type { SiteContext } from './context.ts';
import type { Permalinks } from './permalinks.ts';
import type { WithCacheTags } from './records.ts';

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
  /** The path prefix of its posts' URLs, without a leading or trailing slash. */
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
  /** The REST field that lists a post's terms, and the parameter that filters by them. */
  field: string;
  hierarchical: boolean;
  public: boolean;
  types: string[];
  base: string;
  queryVar: string;
}

/** WordPress's options, by their own names. A theme can set the ones that the REST API hides. */
export interface SiteOptions {
  posts_per_page?: number;
  date_format?: string;
  time_format?: string;
  page_for_posts?: number;
  wp_page_for_privacy_policy?: number;
  [name: string]: unknown;
}

/** The site's settings, post types and taxonomies. */
export interface Site extends WithCacheTags {
  name: string;
  description: string;
  urls: SiteUrls;
  /** An IANA name, or else an offset in hours. */
  timezone: string | number;
  /** The oldest WordPress release that behaves the same for a theme: 6.1, 6.4, 6.8, 6.9 or 7. */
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
  /** The ids of the sidebars that are known to have widgets. */
  sidebars: string[];
  /** The frontend URL to which WordPress sends webhooks. Empty if it sends none. */
  webhookUrl: string;
  /** Whether feeds and embeds can be served. */
  hasFeeds: boolean;
  /** Whether posts can be filtered and sorted by meta, by comment count and at random. */
  supportsMetaQueries: boolean;
  /** Set if these are the settings of a language, and not those of the whole site. */
  context?: SiteContext;
  network?: Network;
}

export interface Network {
  /** The id of this site. */
  current: number;
  sites: NetworkSite[];
  /** Changes with `sites`. */
  digest: string;
}

export interface NetworkSite extends OtherSite {
  id: number;
  /** Archived, deactivated or marked as spam. */
  isClosed: boolean;
}

/** Another site of the network, or the domain of another language. `frontend` is '' if it has none. */
export interface OtherSite {
  home: string;
  frontend: string;
}

export interface SiteUrls {
  /** WordPress's Site Address: the prefix of its links to pages. */
  home: string;
  /** WordPress Address: where wp-admin and the files are. */
  wordpress: string;
  /** The URL at which this server reaches WordPress, if that has another host name. */
  internal?: string;
  /** The frontend's URL, or '' for root-relative links. */
  frontend: string;
  /** The URLs of the folders that WordPress keeps uploads and plugins in, if they are known. */
  fileFolders?: string[];
  /** Whether the permalink structure ends in `.php`, so that such a path may be a page and not a script. */
  pagesEndInPhp?: boolean;
  otherSites?: OtherSite[];
  /** The homes of all of this site's languages, if each has a domain. They serve the same files. */
  aliases?: string[];
  /** Missing if everything but pages stays on WordPress's origin. */
  relay?: RelayOptions;
}

/** Which of WordPress's other URLs the frontend answers too. */
export interface RelayOptions {
  /** The frontend's configured URL, or ''. The plugin's setting cannot replace it, since that may be a private address. */
  base: string;
  /** Whether forms, AJAX and REST requests are relayed. */
  requests: boolean;
  /** Whether all uploads are served, and not only the styles, scripts and fonts among them. */
  media: boolean;
  /** The URLs of the folders with the files of core, plugins and themes. */
  codeFolders: string[];
  uploads: string;
  /** Usually `wp-json`. */
  restPrefix: string;
  /** Those of core's REST routes that the theme has opened. */
  restRoutes: string[];
  loginCookies: string[];
}

/** WordPress core's strings in the site's language. Weekdays begin with Sunday. */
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
  decimalPoint?: string;
  rtl: boolean;
}

// Names come from visitors and themes, so they must not match inherited properties such as `constructor`.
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
