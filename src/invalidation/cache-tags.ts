/**
 * The cache tags of WordPress's data. A read gives an entry some of these; a change, in changes.ts, purges some.
 * The first five are public: themes and the webhook may name them.
 */
export const cacheTags = {
  site: 'site',
  post: (id: number) => `post:${id}`,
  type: (type: string) => `type:${type}`,
  term: (id: number) => `term:${id}`,
  user: (id: number) => `user:${id}`,

  menus: 'menus',
  /** A page that some visitors may unlock, and that a CDN must therefore ask about each time. */
  passwordProtected: 'unlockable',
  /** A list of one author's posts, which gains those of any author who is deleted. */
  authorList: 'by-author',
  /** On every answer from WordPress, but not on what is built from it. */
  wordpressData: 'answers',
  comments: (post: number | 'all') => `comments:${post}`,
  /** What might change with anything: a route we know nothing of, or a block that lists posts without saying which. */
  anyChange: 'anything',
  /** What might change with any title, address, term or comment, but not with a post's text: a 404, a widget. */
  siteStructure: 'outline',
  /** What shows a post's title or address alone, as a menu does. */
  postLink: (id: number) => `label:${id}`,
  /** A search for a slug, which a post may take on. */
  slug: (slug: string) => `slug:${slug}`,

  /** A list that a post enters or leaves by being in `scope`: `term:5`, `user:2`, `date:2020`, or all of its type. */
  list: (type: string, scope = 'all') => `list:${type}:${scope}`,
  /** A list that a post which it does not show can change by leaving, since it counts or skips posts. */
  countedList: (type: string) => `partial:${type}`,
  /** A list whose members or order depend on the posts' text. */
  postText: (type: string) => `text:${type}`,
  /** A run of posts in order of date, which a post enters by coming next to the one of this date. */
  adjacentTo: (type: string, date: string) => `beside:${type}:${date.replace(/\D/g, '')}`,

  /** A record whose address includes that of its parent. */
  childOf: (parent: string) => `under:${parent}`,
  /** A record two or more levels down in a post type or taxonomy, whose higher ancestors it does not know. */
  deeplyNested: (family: string) => `deep:${family}`,
  terms: (taxonomy: string) => `terms:${taxonomy}`,
  termCounts: (taxonomy: string) => `counts:${taxonomy}`,
};

const INTERNAL_TAG = /^(?:label:\d+|(?:beside|under):[\w-]+:\d+|list:[\w-]+:(?:all|sticky|\w+:[\d-]+))$/;

/** Whether a tag is one of the many above that say how lists and links hang together. */
export function isInternalTag(tag: string): boolean {
  return INTERNAL_TAG.test(tag);
}
