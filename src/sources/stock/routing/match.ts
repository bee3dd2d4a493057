import {
  absint,
  type MainQuery,
  notFoundQuery,
  type QueryVars,
  type RequestUrl,
  type ResolvedUrl,
} from '../../../query/index.ts';
import { pathBelowHome, type Site } from '../../../records/index.ts';
import { UnsupportedError } from '../../../rest/index.ts';
import { pathSegments, percentDecode } from '../../../support/index.ts';
import { findPostByIdOrPath, type WordPress } from '../../../wordpress/index.ts';
import type { ProbeResult } from '../../shared/probe-url.ts';
import { isPostsPage } from '../inferred-settings.ts';
import { matchArchive } from './match-archive.ts';
import { matchPost, requestedPost } from './match-singular.ts';

/** A query that found something. */
export interface QueryMatch {
  query: MainQuery;
  /** The canonical path, if known. WordPress may redirect any other path. */
  canonical: string | undefined;
}

/** Variables that never make WordPress redirect. */
const NON_REDIRECTING_VARS = ['s', 'order', 'orderby'];

export async function matchQueryVars(
  wordpress: WordPress,
  site: Site,
  vars: QueryVars,
): Promise<QueryMatch | undefined> {
  const hasOnlyPaging = Object.keys(vars).every((name) => ['page', 'paged', 'cpage'].includes(name));
  const wanted = hasOnlyPaging && site.frontPage ? { type: 'page', id: site.frontPage } : requestedPost(vars, site);
  try {
    if (!wanted) return await matchArchive(wordpress, site, vars);
    const post = await findPostByIdOrPath(wordpress, site, wanted);
    if (!post || !(await isPostsPage(wordpress, post))) return post && matchPost(site, post, vars);
    return absint(vars.page) ? undefined : await matchArchive(wordpress, site, vars, post);
  } catch (error) {
    // A visitor can write queries that REST cannot express.
    if (error instanceof UnsupportedError) return undefined;
    throw error;
  }
}

export function isAtPermalink(
  { query, canonical }: QueryMatch,
  site: Site,
  path: string,
  searchVars: QueryVars,
): boolean {
  if (query.flags.includes('404')) return false;
  if (query.flags.includes('search')) return true;
  if (!site.permalinks.structure) return path === '/' && !query.flags.includes('attachment');
  const cannotRedirect = Object.keys(searchVars).every((name) => NON_REDIRECTING_VARS.includes(name));
  return cannotRedirect && canonical !== undefined && percentDecode(canonical) === percentDecode(path);
}

export function isExactPermalink(canonical: string | undefined, url: string): boolean {
  return canonical === url.replace(/%[\dA-F]{2}/g, (byte) => byte.toLowerCase());
}

/** For a URL that WordPress serves without a redirect. The Link header names the queried object, whatever the URL. */
export async function matchByLinkHeader(
  wordpress: WordPress,
  site: Site,
  { record }: Extract<ProbeResult, { kind: 'page' }>,
  path: string,
  searchVars: QueryVars,
  nearest: QueryMatch | undefined,
): Promise<QueryMatch | undefined> {
  const queried = nearest?.query.queried;
  if (!record || (queried && 'record' in queried && queried.record.id === record.id)) return nearest;

  const [, rest = path, paged] = /^(.*)\/page\/(\d+)\/?$/.exec(path) ?? [];
  const last = pathSegments(rest).at(-1);
  const vars = { ...(paged ? { paged } : {}), ...searchVars };
  const type = Object.values(site.types).find(({ route }) => route === record.route);
  const taxonomy = Object.values(site.taxonomies).find(({ route }) => route === record.route);
  if (type) {
    const post = await wordpress.posts.get(record.id, type.name);
    const page = /^\d+$/.test(last ?? '') && !post?.link.includes(`/${last}`) ? last : undefined;
    return post && (matchPost(site, post, { page, ...vars }) ?? matchPost(site, post, vars));
  }
  if (taxonomy) {
    const term = await wordpress.terms.get(record.id, taxonomy.name);
    return term && matchQueryVars(wordpress, site, { ...vars, [taxonomy.queryVar]: term.slug });
  }
  const author = { author: String(record.id), author_name: searchVars.author_name ?? last ?? String(record.id) };
  return record.route === '/wp/v2/users' ? matchQueryVars(wordpress, site, { ...vars, ...author }) : undefined;
}

/** For when WordPress's own pages are unavailable: a URL that matches something redirects to its permalink. */
export async function resolveWithoutProbe(
  wordpress: WordPress,
  site: Site,
  { path, search }: RequestUrl,
  searchVars: QueryVars,
  nearest: QueryMatch | undefined,
): Promise<ResolvedUrl> {
  const post = nearest ? undefined : await wordpress.posts.get(absint(searchVars.p));
  const canonical = post && site.types[post.type]?.public ? pathBelowHome(site, post.link) : nearest?.canonical;
  const [targetPath, targetSearch] = canonical?.split('?') ?? [];
  const params = new URLSearchParams(search);
  for (const name of Object.keys(searchVars)) if (!NON_REDIRECTING_VARS.includes(name)) params.delete(name);
  const query = [targetSearch, params.toString()].filter(Boolean).join('&');
  const target = targetPath + (query && `?${query}`);
  if (!canonical || percentDecode(target) === percentDecode(path + search)) {
    return { kind: 'query', query: nearest?.query ?? notFoundQuery(searchVars) };
  }
  return { kind: 'redirect', status: 301, location: site.urls.frontend + target };
}
