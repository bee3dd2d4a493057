import { buildPath, indexPhpPrefix, type PostRecord, pathBelowHome, type Site, toSlug } from '../records/index.ts';
import { pathSegments, percentDecode } from '../support/index.ts';
import type { WordPress } from './wordpress.ts';

export type PostLocator = { type: string; id: number } | { type: string; path: string };

export async function findPostByIdOrPath(
  wordpress: WordPress,
  site: Site,
  wanted: PostLocator,
): Promise<PostRecord | undefined> {
  if ('id' in wanted) return wordpress.posts.get(wanted.id, wanted.type);
  const slugs = pathSegments(wanted.path).map(toSlug);
  const slug = slugs.at(-1);
  if (!slug) return undefined;
  const { posts } = await wordpress.posts.list({ types: [wanted.type], slugs: [slug] });
  if (!site.types[wanted.type]?.hierarchical) return posts[0];

  // Pages under different parents may share a slug. A pretty permalink shows the parents with no extra request.
  const base = wanted.type === 'page' ? indexPhpPrefix(site.permalinks) : (site.types[wanted.type]?.base ?? '');
  const path = percentDecode(buildPath(site.permalinks, base, ...slugs));
  const byUrl = posts.find((post) => percentDecode(pathBelowHome(site, post.link)) === path);
  if (byUrl) return byUrl;
  for (const post of posts) {
    const ancestors = await wordpress.posts.ancestorIds(post);
    const lineage = await Promise.all(ancestors.reverse().map((id) => wordpress.posts.get(id, post.type)));
    if ([...lineage, post].map((member) => member?.slug).join('/') === slugs.join('/')) return post;
  }
  return undefined;
}
