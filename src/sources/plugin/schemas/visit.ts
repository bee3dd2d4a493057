import { z } from 'zod';
import { flag, list, map, number, text } from './casts.ts';
import { comment, post, related, renamePrintedKeyToPhp, term, user } from './records.ts';

/** What a piece of a page enqueued: the ids of elements in the footer, and inline code for other elements. */
export const assets = z.object({ ids: list(text), inline: list(text) }).optional();
export const rendered = z.object({ html: text, posts: list(number).default([]), lists: flag.default(false), assets });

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
    filtersCommentForm: flag.optional(),
  }),
  /** True if a plugin's template rendered the content. */
  isPluginContent: flag.default(false),
  content: rendered.nullish(),
  /** After a form: the page's other pieces, as part visits would give them. */
  pieces: z
    .object({ contents: list(z.looseObject({ id: number })), calls: list(z.unknown()), sidebars: map(z.unknown()) })
    .nullish(),
  context: z.object({ key: text, home: text }).optional(),
  related,
  ancestors: list(post).default([]),
  neighbours: z.object({ before: post.nullable(), after: post.nullable() }).nullish(),
  comments: list(comment).nullish(),
});

const page = rawPage.transform(renamePrintedKeyToPhp);

const status = z.int().min(200).max(599);
const redirect = { location: z.string().min(1), status, callback: z.string().nullish() };

export const visitOutcome = z.discriminatedUnion('kind', [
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
export const visit = z.object({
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

export type VisitedPage = z.infer<typeof page>;
