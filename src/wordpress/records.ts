// WordPress's data as the cache holds it: plain, never changed, and with its links already on the frontend.
// Dates are `Y-m-d H:i:s`. Titles, names, descriptions and content are HTML.

export interface PostRecord {
  id: number;
  type: string;
  status: string;
  slug: string;
  link: string;
  guid: string;
  date: string;
  dateGmt: string;
  modified: string;
  modifiedGmt: string;
  title: string;
  content: string;
  excerpt: string;
  hasExcerpt: boolean;
  isProtected: boolean;
  author: number;
  parent: number;
  menuOrder: number;
  thumbnail: number;
  commentStatus: string;
  pingStatus: string;
  sticky: boolean;
  template: string;
  /** Empty for a type without formats. */
  format: string;
  /** Term ids by taxonomy, in order of name. */
  terms: Record<string, number[]>;
  meta: Record<string, Meta>;
  /** Advanced Custom Fields. */
  fields: Record<string, unknown>;
  file?: FileRecord;
  /** The tags that Yoast SEO gives through REST for the post's own page. */
  seoHead?: string;
  /** What WordPress's own tags give, where the plugin is there to ask. `content` is then rendered on demand. */
  printed?: { title: string; classes: string[]; excerpt?: string; parts: number; commentCount: number };
}

/** A custom field, as `get_post_meta()` gives it with and without `single`. */
export interface Meta {
  one: unknown;
  all: unknown[];
}

export interface FileRecord {
  url: string;
  mimeType: string;
  alt: string;
  width: number;
  height: number;
  sizes: Record<string, ImageSize>;
}

export interface ImageSize {
  url: string;
  width: number;
  height: number;
}

export interface TermRecord {
  id: number;
  taxonomy: string;
  slug: string;
  link: string;
  name: string;
  description: string;
  parent: number;
  count: number;
  meta: Record<string, Meta>;
  fields: Record<string, unknown>;
}

export interface UserRecord {
  id: number;
  slug: string;
  link: string;
  name: string;
  description: string;
  url: string;
  avatar: string;
  meta: Record<string, Meta>;
  fields: Record<string, unknown>;
}

export interface CommentRecord {
  id: number;
  post: number;
  parent: number;
  type: string;
  user: number;
  author: string;
  authorUrl: string;
  avatar: string;
  date: string;
  dateGmt: string;
  content: string;
}

export interface MenuRecord {
  id: number;
  slug: string;
  name: string;
  locations: string[];
}

export interface MenuItemRecord {
  id: number;
  parent: number;
  order: number;
  title: string;
  url: string;
  /** `post_type`, `taxonomy`, `post_type_archive` or `custom`. */
  type: string;
  /** The post type or taxonomy. */
  object: string;
  objectId: number;
  target: string;
  attrTitle: string;
  description: string;
  classes: string[];
  xfn: string;
}

/** The conditional tags, without their `is_`. */
export type Flag =
  | 'front_page'
  | 'home'
  | 'privacy_policy'
  | 'singular'
  | 'single'
  | 'page'
  | 'attachment'
  | 'archive'
  | 'post_type_archive'
  | 'category'
  | 'tag'
  | 'tax'
  | 'author'
  | 'date'
  | 'year'
  | 'month'
  | 'day'
  | 'search'
  | 'paged'
  | '404';

/** WordPress's public query variables, from the path and the query string. */
export type QueryVars = Record<string, string | undefined>;

export type Queried =
  | { kind: 'post'; record: PostRecord }
  | { kind: 'term'; record: TermRecord }
  | { kind: 'user'; record: UserRecord }
  | { kind: 'type'; name: string };

/** What `$wp_query` would hold for an address. */
export interface MainQuery {
  flags: Flag[];
  vars: QueryVars;
  queried: Queried | undefined;
  posts: PostRecord[];
  /** How many posts match, on all pages. */
  found: number;
  pages: number;
  printed?: Printed;
  /** On stock WordPress, if its own page was read. */
  indexing?: Indexing;
}

/** What WordPress's own tags give for a page, where the plugin is there to ask. */
export interface Printed {
  /** The address that it ran the query for. */
  address: string;
  /** PHP's file names. */
  hierarchy: string[];
  bodyClasses: string[];
  documentTitle: string;
  archiveTitle: string;
  archiveDescription: string;
  head: string;
  footer: string;
  /** `the_content()` of a single post. */
  content: string | undefined;
  /** The comments that a single post shows, unless they are too many to come with it. */
  comments: CommentRecord[] | undefined;
  /** Which of `canonical` and `oembed` a plugin has taken out of the head. Plugin 0.1.0 does not say. */
  removed?: string[];
  /** The name of the plugin's template that WordPress chose. */
  template: string | undefined;
  /** Whether `content` is the output of a plugin's template. */
  isPluginContent: boolean;
}

/** What WordPress's own page tells search engines. */
export interface Indexing {
  robots: string | undefined;
  canonical: string | undefined;
}
