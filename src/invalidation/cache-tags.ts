import { memoizeByString } from '../support/index.ts';

/**
 * The cache tags of WordPress's data. tags-for-*.ts gives them to reads; purge-tags-for-*.ts picks those that a change
 * purges. The first five are public: themes and the webhook may name them. The plugin's class-cache-tags.php has the
 * same names, and more for options and plugins' own storage.
 */
export const cacheTags = {
  site: 'site',
  post: (id: number) => `post:${id}`,
  type: (type: string) => `type:${type}`,
  term: (id: number) => `term:${id}`,
  user: (id: number) => `user:${id}`,

  menus: 'menus',
  /** A page that some visitors may unlock, so a CDN must revalidate it for each request. */
  passwordProtected: 'unlockable',
  /** On a page that WordPress renders for one visitor. Such a page is never stored. */
  personal: 'personal',
  /** As `personal`, for a redirect that depends on the browser's language, and so on no cookie. */
  negotiated: 'negotiated',
  /** A list of one author's posts. It can gain the posts of a deleted author. */
  authorList: 'by-author',
  /** On every cached response from WordPress, but not on the entries built from it. */
  wordpressData: 'answers',
  /** On every cached page, so that they can be counted. */
  pages: 'stored:page',
  comments: (post: number | 'all') => `comments:${post}`,
  /** An entry that any change may affect: an unknown REST route, or a block that lists posts without naming them. */
  anyChange: 'anything',
  /** An entry that any title, URL, term or comment may affect, but not a post's text: a 404, a widget. */
  siteStructure: 'outline',
  /** An entry that shows only a post's title or URL, as a menu does. */
  postLink: (id: number) => `label:${id}`,
  /** A lookup by slug. Any post or term may get that slug later. */
  slug: (slug: string) => `slug:${slug}`,

  /** A list of the posts in `scope`: `term:5`, `user:2`, `date:2020`, or all posts of the type. */
  list: (type: string, scope = 'all') => `list:${type}:${scope}`,
  /** A list with a total or an offset. It changes even when a post that it does not show is removed. */
  countedList: (type: string) => `partial:${type}`,
  /** A list whose members or order depend on the posts' text. */
  postText: (type: string) => `text:${type}`,
  /** A slice of posts in date order. A post can enter it only by becoming adjacent to the post with this date. */
  adjacentTo: (type: string, date: string) => `beside:${type}:${date.replace(/\D/g, '')}`,

  /** A record whose URL includes its parent's URL. */
  childOf: (parent: string) => `under:${parent}`,
  /** A record two or more levels deep in a post type or taxonomy. It does not know its higher ancestors. */
  deeplyNested: (typeOrTaxonomy: string) => `deep:${typeOrTaxonomy}`,
  terms: (taxonomy: string) => `terms:${taxonomy}`,
  termCounts: (taxonomy: string) => `counts:${taxonomy}`,
  /** A list of users. */
  users: 'users',
};

/** In place of a post type or a taxonomy, this stands for all of them. */
export const ANY_TYPE_OR_TAXONOMY = 'any';

const STORAGE_TAG = /^(?:option|transient|table|cache|user-meta|hidden):/;

/** Whether a tag names one of WordPress's options or a plugin's storage. Visitors should not see such names. */
export function isOptionOrTableTag(tag: string): boolean {
  return STORAGE_TAG.test(tag);
}

const INTERNAL_TAG = /^(?:label:\d+|(?:beside|under):[\w-]+:\d+|list:[\w-]+:(?:all|sticky|\w+:[\d-]+))$/;

/** Whether a tag is one of the numerous internal tags that track lists, links and parents. */
export const isInternalTag = memoizeByString((tag) => INTERNAL_TAG.test(tag) || isOptionOrTableTag(tag));
