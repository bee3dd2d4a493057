import { z } from 'zod';
import { flag, list, map, number, text } from './casts.ts';

/** The plugin sends the output of PHP's template tags in the JSON field `printed`. Here it is called `php`. */
export function renamePrintedKeyToPhp<T extends { printed?: unknown }>({ printed, ...rest }: T) {
  return { ...rest, php: printed as T['printed'] };
}

/** The tags of what WordPress read for a record that is cached by itself, or for the site's description. */
export const cacheTags = list(z.string()).optional();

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

export const post = rawPost.transform(renamePrintedKeyToPhp);

const termOrUser = z.object({ id: number, slug: text, link: text, name: text, description: text, ...customFields });
export const term = termOrUser.extend({ taxonomy: text, parent: number, count: number });
export const user = termOrUser.extend({ url: text, avatar: text });

export const comment = z.object({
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

export const menuItem = z.object({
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

export const related = z.object({ posts: list(post), terms: list(term), users: list(user) });
