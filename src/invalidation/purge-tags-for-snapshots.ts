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
 * The tags to purge for the plugin's snapshots of a change. It makes no request to WordPress. Undefined if the
 * snapshots are in an unknown format: the caller then uses the webhook's ids.
 */
export function purgeTagsForSnapshots(payload: unknown, users: number[] = []): string[] | undefined {
  const { data } = details.safeParse(payload);
  if (!data) return undefined;
  const userTags = users.flatMap((id) => [cacheTags.user(id), cacheTags.siteStructure]);
  const tags = [...data.posts.flatMap(tagsForChangedPost), ...data.terms.flatMap(tagsForChangedTerm), ...userTags];
  return tags.length > 0 ? [cacheTags.anyChange, ...tags] : [];
}

function tagsForChangedPost({ id, places, meta, comments }: Details['posts'][number]): string[] {
  const visible = places.filter((version) => version !== null);
  const differ = (read: (version: PostSnapshot) => unknown) =>
    new Set(places.map((version) => JSON.stringify(version && read(version)))).size > 1;
  const types = [...new Set(visible.map(({ type }) => type))];
  const tags = [cacheTags.post(id), ...types.map(cacheTags.postText)];
  if (comments) tags.push(cacheTags.comments(id), cacheTags.comments('all'), cacheTags.siteStructure);
  // Other plugins may filter lists by meta.
  if (meta || places.length > 1)
    tags.push(...visible.flatMap((version) => tagsOfListsContaining({ ...version, terms: termsOf(version) })));
  if (places.length > 1) tags.push(cacheTags.postLink(id), cacheTags.siteStructure);
  // A post that visitors never see is reported because its descendants' URLs depend on it.
  if (differ(({ link }) => link) || visible.length === 0) {
    tags.push(
      cacheTags.childOf(cacheTags.post(id)),
      ...(visible.length > 0 ? types.map(cacheTags.deeplyNested) : [PURGE_ALL_TAG]),
    );
  }
  if (differ(({ terms }) => terms))
    tags.push(...visible.flatMap(({ terms }) => Object.keys(terms).map(cacheTags.termCounts)));
  if (differ(({ date }) => date)) {
    tags.push(
      cacheTags.comments('all'),
      ...visible.flatMap(({ type, date, beside }) => [date, ...beside].map((at) => cacheTags.adjacentTo(type, at))),
    );
  }
  return tags;
}

function termsOf({ terms, ancestorTerms }: PostSnapshot): number[] {
  return [...Object.values<number[]>(terms).flat(), ...ancestorTerms];
}

function tagsForChangedTerm({ id, taxonomy, slug, ancestors, types }: Details['terms'][number]): string[] {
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
