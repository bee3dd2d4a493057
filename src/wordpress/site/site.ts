import type { Addresses } from '../links.ts';
import type { MainQuery, MenuRecord } from '../records.ts';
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
  addresses: Addresses;
  /** An IANA name, or else an offset in hours. */
  timezone: string | number;
  /** The oldest release that behaves as this one does, where that matters to a theme: 6.1, 6.4, 6.8, 6.9 or 7. */
  version: number;
  icon: string;
  logo: number;
  /** Whether WordPress's own front end answers, so that it can be asked about addresses. */
  hasFrontEnd: boolean;
  /** The id of the static front page, or 0. */
  frontPage: number;
  showsPostsOnFront: boolean;
  types: Record<string, PostType>;
  taxonomies: Record<string, Taxonomy>;
  permalinks: Permalinks;
  options: SiteOptions;
  locale?: Locale;
  /** An `X-Robots-Tag` that every page of WordPress has. It is there to hide the backend, and not the frontend. */
  backendRobotsTag?: string;
  /** Set while the companion plugin answers. */
  plugin?: {
    /** Where it sends webhooks, if anywhere. */
    frontend: string;
    menus: MenuRecord[];
    sidebars: string[];
    /** False for release 0.1.0, which reports only pages and redirects. */
    hasVisits: boolean;
    headless?: HeadlessRedirect;
  };
}

/** The PHP callback by which a site sends all its visitors to a frontend, and that frontend's URL. */
export interface HeadlessRedirect {
  callback: string;
  target: string;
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

/** Whether WordPress can be asked for feeds and embeds. */
export function servesDocuments({ hasFrontEnd, plugin }: Site): boolean {
  return hasFrontEnd || plugin !== undefined;
}

/** The sidebars that have widgets, as far as can be known. */
export function activeSidebars({ plugin }: Site): string[] {
  return plugin?.sidebars ?? [];
}

/** A link on the frontend as a path below its home. */
export function pathOf(site: Site, link: string): string {
  return link.startsWith(site.addresses.frontend) ? link.slice(site.addresses.frontend.length) : link;
}

/** Whether an address that WordPress served is one that the site's own links use, and not one of the endless others. */
export function isProper({ flags, queried }: MainQuery, address: string, site: Site): boolean {
  if (flags.includes('404') || flags.includes('search')) return false;
  const first = address.replace(/(?:\/page\/\d+|[?&]paged=\d+)\/?$/, '');
  const own = queried && 'record' in queried ? pathOf(site, queried.record.link) : undefined;
  const bare = (path: string) => path.replace(/%[\dA-F]{2}/g, (byte) => byte.toLowerCase()).replace(/\/$/, '');
  return own ? bare(own) === bare(first) : /^[a-z\d/._-]*(\?(m|post_type)=[\w-]+)?$/.test(first);
}
