import { z } from 'zod';

// Schemas of the plugin's responses. Other plugins can filter the values, so they are cast as PHP would cast them.

const scalar = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const text = scalar.transform((value) => (value === true ? '1' : String(value === 0 ? 0 : value || '')));
const number = scalar.transform(Number).pipe(z.number());
const flag = scalar.transform((value) => Boolean(value) && value !== '0');

/** PHP encodes an empty map as a list. */
function map<T extends z.ZodType>(value: T) {
  return z.preprocess((input) => (Array.isArray(input) ? { ...input } : input), z.record(z.string(), value));
}

/** PHP encodes a list with gaps as a map. */
function list<T extends z.ZodType>(item: T) {
  return z.preprocess((input) => (input instanceof Object ? Object.values(input) : input), z.array(item));
}

/** The plugin sends the output of PHP's template tags in the JSON field `printed`. Here it is called `php`. */
function renamePrinted<T extends { printed?: unknown }>({ printed, ...rest }: T) {
  return { ...rest, php: printed as T['printed'] };
}

/** The tags of what WordPress read for a record that is cached by itself, or for the site's description. */
const cacheTags = list(z.string()).optional();

const customFields = {
  cacheTags,
  meta: map(list(z.unknown()).transform((all) => ({ one: all[0] ?? '', all }))).default({}),
  fields: map(z.unknown()).default({}),
  fieldsEnqueue: flag.optional(),
};

const imageSize = z.object({ url: text, width: number, height: number });

/** A summary lacks the fields that have defaults. */
const rawPost = z.object({
  id: number,
  type: text,
  status: text,
  slug: text,
  link: text,
  date: text,
  dateGmt: text,
  modified: text,
  modifiedGmt: text,
  title: text,
  isProtected: flag,
  author: number,
  parent: number,
  menuOrder: number,
  thumbnail: number,
  sticky: flag,
  format: text,
  terms: map(list(number)),
  accessToken: z.string().optional(),
  guid: text.default(''),
  content: text.default(''),
  excerpt: text.default(''),
  hasExcerpt: flag.default(false),
  commentStatus: text.default('closed'),
  pingStatus: text.default('closed'),
  template: text.default(''),
  ...customFields,
  file: imageSize.extend({ mimeType: text, alt: text, sizes: map(imageSize) }).optional(),
  printed: z
    .object({ title: text, classes: list(text), excerpt: text.optional(), parts: number, commentCount: number })
    .optional(),
});

const post = rawPost.transform(renamePrinted);

const termOrUser = z.object({ id: number, slug: text, link: text, name: text, description: text, ...customFields });
const term = termOrUser.extend({ taxonomy: text, parent: number, count: number });
const user = termOrUser.extend({ url: text, avatar: text });

const comment = z.object({
  id: number,
  post: number,
  parent: number,
  type: text,
  user: number,
  author: text,
  authorUrl: text,
  avatar: text,
  date: text,
  dateGmt: text,
  content: text,
});

const menuItem = z.object({
  id: number,
  parent: number,
  order: number,
  title: text,
  url: text,
  type: text,
  object: text,
  objectId: number,
  target: text,
  attrTitle: text,
  description: text,
  classes: list(text),
  xfn: text,
});

const related = z.object({ posts: list(post), terms: list(term), users: list(user) });
/** What a piece of a page enqueued: the ids of elements in the footer, and inline code for other elements. */
const assets = z.object({ ids: list(text), inline: list(text) }).optional();
const rendered = z.object({ html: text, posts: list(number).default([]), lists: flag.default(false), assets });

const FLAGS = [
  'front_page',
  'home',
  'privacy_policy',
  'singular',
  'single',
  'page',
  'attachment',
  'archive',
  'post_type_archive',
  'category',
  'tag',
  'tax',
  'author',
  'date',
  'year',
  'month',
  'day',
  'search',
  'paged',
  '404',
] as const;

const rawPage = z.object({
  kind: z.literal('page'),
  // A later release of the plugin may send flags that this server does not know.
  flags: list(text).transform((input) => FLAGS.filter((known) => input.includes(known))),
  vars: map(text),
  /** The post types that the query named. */
  types: list(text),
  queried: z
    .discriminatedUnion('kind', [
      z.object({ kind: z.literal('post'), record: post }),
      z.object({ kind: z.literal('term'), record: term }),
      z.object({ kind: z.literal('user'), record: user }),
      z.object({ kind: z.literal('type'), name: text }),
    ])
    .nullish(),
  posts: list(post),
  found: number,
  pages: number,
  printed: z.object({
    hierarchy: list(text),
    bodyClasses: list(text),
    documentTitle: text,
    archiveTitle: text,
    archiveDescription: text,
    head: text,
    footer: text,
    removed: list(text).optional(),
    hooks: map(text).optional(),
    filtersMenus: flag.optional(),
  }),
  /** True if a plugin's template rendered the content. */
  isPluginContent: flag.default(false),
  content: rendered.nullish(),
  related,
  ancestors: list(post).default([]),
  neighbours: z.object({ before: post.nullable(), after: post.nullable() }).nullish(),
  comments: list(comment).nullish(),
});

const page = rawPage.transform(renamePrinted);

const status = z.int().min(200).max(599);
const redirect = { location: z.string().min(1), status, callback: z.string().nullish() };

const outcome = z.discriminatedUnion('kind', [
  page,
  z.object({ kind: z.literal('part'), value: z.unknown(), footer: text.optional() }),
  z.object({ kind: z.literal('response'), body: z.base64().transform((body): Buffer => Buffer.from(body, 'base64')) }),
  z.object({ kind: z.literal('redirect'), ...redirect }),
  z.object({ kind: z.literal('headless'), ...redirect }),
  z.object({ kind: z.enum(['file', 'other']) }),
  z.object({ kind: z.literal('refused') }),
  z.object({ kind: z.literal('fatal') }),
]);

/** The fields that every outcome of a visit has. */
const visit = z.object({
  status,
  /** Names in lower case, and percent-encoded values. */
  headers: z.array(z.tuple([z.string(), z.string()])),
  cache: z.object({ doNotCache: z.boolean(), freshFor: z.number().nullable(), usableFor: z.number().nullable() }),
  /** The name of a plugin's template. */
  template: z.string().nullish(),
  /** The id of the post that the URL named, even if a plugin then hid the post. */
  post: z.number(),
  /** The cache tags of what WordPress read. Plugin 0.1.0 does not send them. */
  reads: list(z.string()).optional(),
});

const protocols = z.object({ protocol: z.number(), oldestProtocol: z.number() });
const typeOrTaxonomy = z.object({
  name: text,
  label: text,
  route: text,
  hierarchical: flag,
  base: text,
  queryVar: text,
});
const url = z.string().refine((input) => URL.canParse(input), 'expected a URL');

const site = z.object({
  name: text,
  description: text,
  home: url,
  wordpress: url,
  fileFolders: list(text).default([]),
  timezone: z.union([z.string(), z.number()]),
  version: number,
  icon: text,
  logo: number,
  frontPage: number,
  showsPostsOnFront: flag,
  types: map(
    typeOrTaxonomy.extend({
      description: text,
      public: flag,
      searchable: flag,
      taxonomies: list(text),
      archive: text.optional(),
    }),
  ),
  taxonomies: map(typeOrTaxonomy.extend({ singularLabel: text, field: text, public: flag, types: list(text) })),
  permalinks: z.object({ structure: text, front: text, authorBase: text }),
  options: map(z.unknown()),
  locale: z.object({
    strings: map(text),
    months: list(text),
    shortMonths: list(text),
    genitives: list(text),
    weekdays: list(text),
    shortWeekdays: list(text),
    meridiem: map(text),
    thousands: text,
    decimalPoint: text.optional(),
    rtl: flag,
  }),
  menus: list(z.object({ id: number, slug: text, name: text, locations: list(text) })),
  sidebars: list(text),
  cacheTags,
  plugin: protocols.extend({
    version: text,
    frontend: text,
    theme: text,
    features: list(text).default([]),
    /** Whether the plugin needs a visit from which to learn what every page reads. */
    needsSample: flag.default(false),
    /** Whether the must-use plugin that records early reads is installed. */
    hasLoader: flag.default(false),
    /** The names that change too often to purge for, and the seconds for which their readers stay fresh. */
    damped: map(number).default({}),
  }),
});

export const schemas = {
  protocols,
  /** The fields that every release of the plugin sends, whatever its protocol. */
  release: z.object({ plugin: protocols.extend({ version: text }) }),
  site,
  posts: z.object({ posts: list(post), total: number, related }),
  terms: list(term),
  users: list(user),
  comments: list(comment),
  menu: z.object({ items: list(menuItem), hidden: list(number) }),
  delivery: z.object({ delivered: flag.default(false), explanation: text.default('Update the plugin to test it.') }),
  anything: z.unknown(),
  rendered,
  contents: list(rendered.extend({ id: number })),
  post,
  term,
  user,
  calls: z.array(
    z.object({
      printed: z.string().optional(),
      value: z.unknown().optional(),
      isUnhooked: z.boolean().optional(),
      error: z.string().optional(),
      isUndefined: z.boolean().optional(),
      assets,
    }),
  ),
  outcome,
  visit,
};

export type VisitedPage = z.infer<typeof page>;
