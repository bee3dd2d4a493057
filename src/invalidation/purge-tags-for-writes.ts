import { z } from 'zod';
import { ANY_TYPE_OR_TAXONOMY, cacheTags } from './cache-tags.ts';

const tags = z.array(z.string()).default([]);
const details = z.object({
  writes: z.object({ purge: tags, purgeOrExpire: tags, purgeOrExpireSoon: tags, expire: tags, expireSoon: tags }),
});

/** Tags to purge, tags whose entries expire now, and tags whose entries expire in a few minutes. */
export interface Invalidation {
  purge: string[];
  expire: string[];
  expireSoon: string[];
}

/**
 * What to do about the writes that the plugin has observed. A job, or a plugin's index of a saved post, often writes to
 * something that most pages read and few show. Those pages expire, so that no visitor waits for them.
 */
export function invalidationForWrites(payload: unknown, isReadByMostPages: (tag: string) => boolean): Invalidation {
  const { writes } = details.safeParse(payload).data ?? {};
  if (!writes) return { purge: [], expire: [], expireSoon: [] };
  const undecided = [...writes.purgeOrExpire, ...writes.purgeOrExpireSoon];
  const widelyRead = new Set(undecided.filter((tag) => tag === cacheTags.site || isReadByMostPages(tag)));
  return {
    purge: [...writes.purge, ...undecided.filter((tag) => !widelyRead.has(tag))],
    expire: [...writes.expire, ...writes.purgeOrExpire.filter((tag) => widelyRead.has(tag))],
    expireSoon: [...writes.expireSoon, ...writes.purgeOrExpireSoon.filter((tag) => widelyRead.has(tag))],
  };
}

/** Adds the tags of reads that span all post types, all taxonomies or all users. */
export function withWildcardTags(purged: string[]): string[] {
  const spanning = purged.flatMap((tag) => {
    const [kind] = tag.split(':', 1);
    if (kind === 'list') return cacheTags.list(ANY_TYPE_OR_TAXONOMY);
    if (kind === 'text') return cacheTags.postText(ANY_TYPE_OR_TAXONOMY);
    if (kind === 'terms') return cacheTags.terms(ANY_TYPE_OR_TAXONOMY);
    if (kind === 'counts') return cacheTags.termCounts(ANY_TYPE_OR_TAXONOMY);
    return kind === 'user' ? cacheTags.users : [];
  });
  return [...purged, ...spanning];
}
