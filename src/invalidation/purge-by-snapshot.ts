import { z } from 'zod';
import { EVERYTHING } from '../cache/index.ts';
import { PROTOCOL } from '../rest/index.ts';
import { tags } from './cache-tags.ts';
import { tagsOfLists } from './post-read-tags.ts';

const ids = z.array(z.number());
const place = z.object({
  ...{ type: z.string(), slug: z.string(), link: z.string(), title: z.string(), date: z.string(), format: z.string() },
  ...{ author: z.number(), parent: z.number(), menuOrder: z.number(), sticky: z.boolean(), protected: z.boolean() },
  // PHP encodes an empty map as a list.
  terms: z.union([z.record(z.string(), ids), z.tuple([]).transform(() => ({}))]),
  ancestorTerms: ids,
  beside: z.array(z.string()).default([]),
});

const details = z.object({
  protocol: z.literal(PROTOCOL),
  posts: z
    .array(
      z.object({
        id: z.number(),
        places: z.array(place.nullable()),
        meta: z.boolean().optional(),
        comments: z.boolean().optional(),
      }),
    )
    .default([]),
  terms: z
    .array(
      z.object({ id: z.number(), taxonomy: z.string(), slug: z.string(), ancestors: ids, types: z.array(z.string()) }),
    )
    .default([]),
});

type Details = z.infer<typeof details>;
type Place = z.infer<typeof place>;

/**
 * The tags that the plugin's account of a change gives, with no need to ask WordPress anything.
 * Nothing, where it is from a release that we do not understand: the bare ids beside it will do.
 */
export function tagsOfDetails(given: unknown, users: number[] = []): string[] | undefined {
  const { data } = details.safeParse(given);
  if (!data) return undefined;
  const ofUsers = users.flatMap((id) => [tags.user(id), tags.outline]);
  return [tags.anything, ...data.posts.flatMap(ofPost), ...data.terms.flatMap(ofTerm), ...ofUsers];
}

function ofPost({ id, places, meta, comments }: Details['posts'][number]): string[] {
  const seen = places.filter((one) => one !== null);
  const differ = (read: (one: Place) => unknown) =>
    new Set(places.map((one) => JSON.stringify(one && read(one)))).size > 1;
  const types = [...new Set(seen.map(({ type }) => type))];
  const found = [tags.post(id), ...types.map(tags.text)];
  if (comments) found.push(tags.comments(id), tags.comments('all'), tags.outline);
  // Other plugins let meta decide what a list holds.
  if (meta || places.length > 1) found.push(...seen.flatMap((one) => tagsOfLists({ ...one, terms: termsOf(one) })));
  if (places.length > 1) found.push(tags.label(id), tags.outline);
  // A post that visitors never see is reported for the sake of those below it.
  if (differ(({ link }) => link) || seen.length === 0) {
    found.push(tags.under(tags.post(id)), ...(seen.length > 0 ? types.map(tags.deep) : [EVERYTHING]));
  }
  if (differ(({ terms }) => terms)) found.push(...seen.flatMap(({ terms }) => Object.keys(terms).map(tags.counts)));
  if (differ(({ date }) => date)) {
    found.push(
      tags.comments('all'),
      ...seen.flatMap(({ type, date, beside }) => [date, ...beside].map((at) => tags.beside(type, at))),
    );
  }
  return found;
}

function termsOf({ terms, ancestorTerms }: Place): number[] {
  return [...Object.values<number[]>(terms).flat(), ...ancestorTerms];
}

function ofTerm({ id, taxonomy, slug, ancestors, types }: Details['terms'][number]): string[] {
  const lists = types.flatMap((type) => [id, ...ancestors].map((term) => tags.list(type, tags.term(term))));
  return [
    tags.term(id),
    tags.under(tags.term(id)),
    tags.terms(taxonomy),
    tags.deep(taxonomy),
    tags.slug(slug),
    tags.outline,
    ...lists,
  ];
}
