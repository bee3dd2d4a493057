// WordPress's data as the cache holds it: plain, immutable objects, with links already rewritten to the frontend.
// Dates are `Y-m-d H:i:s`. Titles, names, descriptions and content are HTML.

/** Data for which the source may know more cache tags than follow from its fields. */
export interface WithCacheTags {
  cacheTags?: string[];
}

export interface PostRecord extends WithCacheTags {
  /** Set for a post that only a field makes visible. WordPress needs it to accept the post back. */
  accessToken?: string;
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
  /** Whether formatting the fields enqueues scripts, which only a call can bring to the page. */
  fieldsEnqueue?: boolean;
  file?: FileRecord;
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

export interface TermRecord extends WithCacheTags {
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
  fieldsEnqueue?: boolean;
}

export interface UserRecord extends WithCacheTags {
  id: number;
  slug: string;
  link: string;
  name: string;
  description: string;
  url: string;
  avatar: string;
  meta: Record<string, Meta>;
  fields: Record<string, unknown>;
  fieldsEnqueue?: boolean;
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
