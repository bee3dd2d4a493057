import type { PostRecord } from '../../records/index.ts';
import { isPromise } from '../../support/index.ts';
import type { WordPress } from '../../wordpress/index.ts';

/** A record that has been shown before has its companions in the cache, or else a view fetches them. */
const prefetched = new WeakSet<PostRecord>();

/**
 * Starts loading the terms, authors and images of the main loop, as WordPress does before its own.
 * A view asks for them one after another, and would otherwise wait for each in turn.
 */
export function prefetchRelated(wordpress: WordPress, posts: readonly PostRecord[]): void {
  if (posts.every((post) => prefetched.has(post))) return;
  for (const post of posts) prefetched.add(post);
  const lookups = () =>
    posts.flatMap((post) => [
      ...Object.entries(post.terms).map(([taxonomy, ids]) => wordpress.terms.getMany(ids, taxonomy)),
      wordpress.users.get(post.author),
      wordpress.posts.get(post.thumbnail, 'attachment'),
    ]);
  // The page depends only on what it goes on to use, and meets any failure then.
  void wordpress.cache.observe(() => Promise.allSettled(lookups().filter(isPromise)));
}
