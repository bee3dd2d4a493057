import { customTypes, flagsOf, numberOf, partLink, partsOf, type QueryVars } from '../../../query/index.ts';
import { findType, type PostRecord, pathOf, type Site } from '../../../records/index.ts';
import type { Wanted } from '../../../wordpress/index.ts';
import type { Match } from './match.ts';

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
