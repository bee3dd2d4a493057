import { z } from 'zod';
import { flag, list, number, text } from './schemas/casts.ts';
import { comment, menuItem, post, related, term, user } from './schemas/records.ts';
import { context, protocols, site } from './schemas/site.ts';
import { assets, rendered, visit, visitOutcome } from './schemas/visit.ts';

export type { VisitedPage } from './schemas/visit.ts';

/** The schemas of the plugin's responses. */
export const schemas = {
  ping: protocols.extend({ network: z.string().nullish() }),
  context,
  /** The fields that every release of the plugin sends, whatever its protocol. */
  release: z.object({ plugin: protocols.extend({ version: text }) }),
  site,
  posts: z.object({ posts: list(post), total: number, related }),
  terms: list(term),
  counts: list(z.tuple([number, number])),
  users: list(user),
  comments: list(comment),
  menu: z.object({ items: list(menuItem), hidden: list(number), isFiltered: flag.optional() }),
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
  visitOutcome,
  visit,
};
