import {
  decode,
  findType,
  type PostRecord,
  pathOf,
  rootOf,
  type Site,
  segmentsOf,
  splitAtComments,
  toPath,
  toSlug,
  type WordPress,
  withParameter,
} from '../wordpress/index.ts';
import { flagsOf, type Match, numberOf, type QueryVars } from './main-query.ts';
import { customTypes } from './query-vars.ts';

type Wanted = { type: string; id: number } | { type: string; path: string };

/** The one post that the variables ask for, if they ask for one. */
export function wantedPost(vars: QueryVars, site: Site): Wanted | undefined {
  const named = findType(site, vars.post_type ?? '');
  const type = named?.public ? named.name : 'post';
  const custom = customTypes(site).find(({ queryVar }) => vars[queryVar]);
  if (numberOf(vars.attachment_id)) return { type: 'attachment', id: numberOf(vars.attachment_id) };
  if (vars.attachment) return { type: 'attachment', path: vars.attachment };
  if (custom) return { type: custom.name, path: vars[custom.queryVar] ?? '' };
  if (vars.name) return { type, path: vars.name };
  if (numberOf(vars.p)) return { type, id: numberOf(vars.p) };
  if (numberOf(vars.page_id)) return { type: 'page', id: numberOf(vars.page_id) };
  return vars.pagename ? { type: 'page', path: vars.pagename } : undefined;
}

export async function lookUpPost(wordpress: WordPress, site: Site, wanted: Wanted): Promise<PostRecord | undefined> {
  if ('id' in wanted) return wordpress.posts.get(wanted.id, wanted.type);
  const slugs = segmentsOf(wanted.path).map(toSlug);
  const slug = slugs.at(-1);
  if (!slug) return undefined;
  const { posts } = await wordpress.posts.list({ types: [wanted.type], slugs: [slug] });
  if (!site.types[wanted.type]?.hierarchical) return posts[0];

  // Pages under different parents may share a slug. A pretty address shows the parents at no cost.
  const base = wanted.type === 'page' ? rootOf(site.permalinks) : (site.types[wanted.type]?.base ?? '');
  const path = decode(toPath(site.permalinks, base, ...slugs));
  const byAddress = posts.find((post) => decode(pathOf(site, post.link)) === path);
  if (byAddress) return byAddress;
  for (const post of posts) {
    const ancestors = await wordpress.posts.ancestorIds(post);
    const line = await Promise.all(ancestors.reverse().map((id) => wordpress.posts.get(id, post.type)));
    if ([...line, post].map((member) => member?.slug).join('/') === slugs.join('/')) return post;
  }
  return undefined;
}

export function partsOf(content: string): string[] {
  if (!content.includes('<!--nextpage-->')) return [content];
  const parts = splitAtComments(content, /^nextpage$/);
  return parts[0]?.trim() === '' ? parts.slice(1) : parts;
}

/** The address of one of a post's `<!--nextpage-->` parts. */
export function partLink(site: Site, post: PostRecord, part: number, isFront = post.id === site.frontPage): string {
  if (part < 2) return post.link;
  if (!site.permalinks.structure) return withParameter(post.link, `page=${part}`);
  const steps = isFront ? ['page', part] : [part];
  return post.link.replace(/\/$/, '') + toPath(site.permalinks, ...steps);
}

export function matchPost(site: Site, post: PostRecord, given: QueryVars): Match | undefined {
  const isFront = post.id === site.frontPage;
  const [page, paged] = [numberOf(given.page), numberOf(given.paged)];
  const parts = partsOf(post.content).length;
  // A protected post's parts cannot be counted from here.
  if (page && !post.isProtected && (parts === 1 || page > parts)) return undefined;

  // On the front page, /page/2/ means the second part.
  const vars = isFront && paged ? { ...given, page: given.paged, paged: undefined } : given;
  const flags = flagsOf({
    singular: true,
    page: post.type === 'page',
    single: post.type !== 'page',
    attachment: post.type === 'attachment',
    front_page: isFront,
    privacy_policy: post.id === site.options.wp_page_for_privacy_policy,
    paged: paged > 1,
  });
  // Whether attachments have pages is a setting that REST hides.
  const isUsual = post.type !== 'attachment' && !(page && (post.isProtected || isFront)) && !paged && !given.cpage;
  return {
    query: { flags, vars, queried: { kind: 'post', record: post }, posts: [post], found: 1, pages: 0 },
    canonical: isUsual ? pathOf(site, partLink(site, post, page)) : undefined,
  };
}
