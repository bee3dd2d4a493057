import { z } from 'zod';
import { PURGE_ALL_TAG } from '../cache/index.ts';
import { PROTOCOL } from '../rest/index.ts';
import { cacheTags } from './cache-tags.ts';
import { tagsOfListsContaining } from './tags-for-posts.ts';

const ids = z.array(z.number());
const snapshot = z.object({
  type: z.string(),
  slug: z.string(),
  link: z.string(),
  title: z.string(),
  date: z.string(),
  format: z.string(),
  author: z.number(),
  parent: z.number(),
  menuOrder: z.number(),
  sticky: z.boolean(),
  protected: z.boolean(),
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
        places: z.array(snapshot.nullable()),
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
type PostSnapshot = z.infer<typeof snapshot>;

/**
 * The tags that the plugin's account of a change gives, with no need to ask WordPress anything.
 * Nothing, where it is from a release that we do not understand: the bare ids beside it will do.
 */
export function purgeTagsForSnapshots(given: unknown, users: number[] = []): string[] | undefined {
  const { data } = details.safeParse(given);
  if (!data) return undefined;
  const ofUsers = users.flatMap((id) => [cacheTags.user(id), cacheTags.siteStructure]);
  return [cacheTags.anyChange, ...data.posts.flatMap(ofPost), ...data.terms.flatMap(ofTerm), ...ofUsers];
}

function ofPost({ id, places, meta, comments }: Details['posts'][number]): string[] {
  const seen = places.filter((one) => one !== null);
  const differ = (read: (one: PostSnapshot) => unknown) =>
    new Set(places.map((one) => JSON.stringify(one && read(one)))).size > 1;
  const types = [...new Set(seen.map(({ type }) => type))];
  const found = [cacheTags.post(id), ...types.map(cacheTags.postText)];
  if (comments) found.push(cacheTags.comments(id), cacheTags.comments('all'), cacheTags.siteStructure);
  // Other plugins let meta decide what a list holds.
  if (meta || places.length > 1)
    found.push(...seen.flatMap((one) => tagsOfListsContaining({ ...one, terms: termsOf(one) })));
  if (places.length > 1) found.push(cacheTags.postLink(id), cacheTags.siteStructure);
  // A post that visitors never see is reported for the sake of those below it.
  if (differ(({ link }) => link) || seen.length === 0) {
    found.push(
      cacheTags.childOf(cacheTags.post(id)),
      ...(seen.length > 0 ? types.map(cacheTags.deeplyNested) : [PURGE_ALL_TAG]),
    );
  }
  if (differ(({ terms }) => terms))
    found.push(...seen.flatMap(({ terms }) => Object.keys(terms).map(cacheTags.termCounts)));
  if (differ(({ date }) => date)) {
    found.push(
      cacheTags.comments('all'),
      ...seen.flatMap(({ type, date, beside }) => [date, ...beside].map((at) => cacheTags.adjacentTo(type, at))),
    );
  }
  return found;
}

function termsOf({ terms, ancestorTerms }: PostSnapshot): number[] {
  return [...Object.values<number[]>(terms).flat(), ...ancestorTerms];
}

function ofTerm({ id, taxonomy, slug, ancestors, types }: Details['terms'][number]): string[] {
  const lists = types.flatMap((type) => [id, ...ancestors].map((term) => cacheTags.list(type, cacheTags.term(term))));
  return [
    cacheTags.term(id),
    cacheTags.childOf(cacheTags.term(id)),
    cacheTags.terms(taxonomy),
    cacheTags.deeplyNested(taxonomy),
    cacheTags.slug(slug),
    cacheTags.siteStructure,
    ...lists,
  ];
}
