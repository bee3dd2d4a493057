import {
  absint,
  customPostTypes,
  postPartLink,
  type QueryVars,
  splitAtNextPage,
  trueConditionalFlags,
} from '../../../query/index.ts';
import { findType, type PostRecord, pathBelowHome, type Site } from '../../../records/index.ts';
import type { PostLocator } from '../../../wordpress/index.ts';
import type { QueryMatch } from './match.ts';

/** The single post that the query variables name, if any. */
export function requestedPost(vars: QueryVars, site: Site): PostLocator | undefined {
  const named = findType(site, vars.post_type ?? '');
  const type = named?.public ? named.name : 'post';
  const custom = customPostTypes(site).find(({ queryVar }) => vars[queryVar]);
  if (absint(vars.attachment_id)) return { type: 'attachment', id: absint(vars.attachment_id) };
  if (vars.attachment) return { type: 'attachment', path: vars.attachment };
  if (custom) return { type: custom.name, path: vars[custom.queryVar] ?? '' };
  if (vars.name) return { type, path: vars.name };
  if (absint(vars.p)) return { type, id: absint(vars.p) };
  if (absint(vars.page_id)) return { type: 'page', id: absint(vars.page_id) };
  return vars.pagename ? { type: 'page', path: vars.pagename } : undefined;
}

export function matchPost(site: Site, post: PostRecord, requestVars: QueryVars): QueryMatch | undefined {
  const isFront = post.id === site.frontPage;
  const [page, paged] = [absint(requestVars.page), absint(requestVars.paged)];
  const parts = splitAtNextPage(post.content).length;
  // A protected post's content is hidden, so its parts cannot be counted.
  if (page && !post.isProtected && (parts === 1 || page > parts)) return undefined;

  // On the front page, /page/2/ means the second part.
  const vars = isFront && paged ? { ...requestVars, page: requestVars.paged, paged: undefined } : requestVars;
  const flags = trueConditionalFlags({
    singular: true,
    page: post.type === 'page',
    single: post.type !== 'page',
    attachment: post.type === 'attachment',
    front_page: isFront,
    privacy_policy: post.id === site.options.wp_page_for_privacy_policy,
    paged: paged > 1,
  });
  // Whether attachments have pages is a setting that REST hides.
  const hasKnownCanonical =
    post.type !== 'attachment' && !(page && (post.isProtected || isFront)) && !paged && !requestVars.cpage;
  return {
    query: { flags, vars, queried: { kind: 'post', record: post }, posts: [post], found: 1, pages: 0 },
    canonical: hasKnownCanonical ? pathBelowHome(site, postPartLink(site, post, page)) : undefined,
  };
}
