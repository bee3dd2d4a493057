import type { PostRecord } from '../../records/index.ts';
import { isPromise } from '../../support/index.ts';
import type { WordPress } from '../../wordpress/index.ts';

/** Posts that were already prefetched. If their related records have left the cache, the view fetches them. */
const prefetched = new WeakSet<PostRecord>();

/**
 * Starts loading the terms, authors and images of the main loop's posts, as WordPress does before the Loop. A view
 * reads them one after another, and would otherwise wait for each in turn.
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
  // `observe` keeps these reads out of the page's dependencies. A failure is reported when a view needs the record.
  void wordpress.cache.observe(() => Promise.allSettled(lookups().filter(isPromise)));
}
