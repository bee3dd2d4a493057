import {
  type Address,
  type MainQuery,
  notFound,
  numberOf,
  type QueryVars,
  type Resolution,
} from '../../../query/index.ts';
import { pathOf, type Site } from '../../../records/index.ts';
import { UnsupportedError } from '../../../rest/index.ts';
import { decode, segmentsOf } from '../../../support/index.ts';
import { lookUpPost, type WordPress } from '../../../wordpress/index.ts';
import type { Verdict } from '../../shared/probe.ts';
import { isPostsPage } from '../hidden-settings.ts';
import { matchListing } from './match-archive.ts';
import { matchPost, wantedPost } from './match-singular.ts';

/** A query that found something. */
export interface Match {
  query: MainQuery;
  /** Its one proper path, if that is known. At any other, WordPress may well redirect. */
  canonical: string | undefined;
}

/** Variables that never make WordPress redirect. */
const HARMLESS_VARS = ['s', 'order', 'orderby'];

export async function match(wordpress: WordPress, site: Site, vars: QueryVars): Promise<Match | undefined> {
  const isBare = Object.keys(vars).every((name) => ['page', 'paged', 'cpage'].includes(name));
  const wanted = isBare && site.frontPage ? { type: 'page', id: site.frontPage } : wantedPost(vars, site);
  try {
    if (!wanted) return await matchListing(wordpress, site, vars);
    const post = await lookUpPost(wordpress, site, wanted);
    if (!post || !(await isPostsPage(wordpress, post))) return post && matchPost(site, post, vars);
    return numberOf(vars.page) ? undefined : await matchListing(wordpress, site, vars, post);
  } catch (error) {
    // A visitor can spell out queries that REST has no way to ask.
    if (error instanceof UnsupportedError) return undefined;
    throw error;
  }
}

export function isAtHome({ query, canonical }: Match, site: Site, path: string, given: QueryVars): boolean {
  if (query.flags.includes('404')) return false;
  if (query.flags.includes('search')) return true;
  if (!site.permalinks.structure) return path === '/' && !query.flags.includes('attachment');
  const isQuiet = Object.keys(given).every((name) => HARMLESS_VARS.includes(name));
  return isQuiet && canonical !== undefined && decode(canonical) === decode(path);
}

export function isSpelled(canonical: string | undefined, address: string): boolean {
  return canonical === address.replace(/%[\dA-F]{2}/g, (byte) => byte.toLowerCase());
}

/** WordPress serves the address as it is. Its Link header names what it shows, however the address is spelled. */
export async function followVerdict(
  wordpress: WordPress,
  site: Site,
  { record }: Extract<Verdict, { kind: 'page' }>,
  path: string,
  given: QueryVars,
  nearest: Match | undefined,
): Promise<Match | undefined> {
  const queried = nearest?.query.queried;
  if (!record || (queried && 'record' in queried && queried.record.id === record.id)) return nearest;

  const [, rest = path, paged] = /^(.*)\/page\/(\d+)\/?$/.exec(path) ?? [];
  const last = segmentsOf(rest).at(-1);
  const vars = { ...(paged ? { paged } : {}), ...given };
  const type = Object.values(site.types).find(({ route }) => route === record.route);
  const taxonomy = Object.values(site.taxonomies).find(({ route }) => route === record.route);
  if (type) {
    const post = await wordpress.posts.get(record.id, type.name);
    const page = /^\d+$/.test(last ?? '') && !post?.link.includes(`/${last}`) ? last : undefined;
    return post && (matchPost(site, post, { page, ...vars }) ?? matchPost(site, post, vars));
  }
  if (taxonomy) {
    const term = await wordpress.terms.get(record.id, taxonomy.name);
    return term && match(wordpress, site, { ...vars, [taxonomy.queryVar]: term.slug });
  }
  const author = { author: String(record.id), author_name: given.author_name ?? last ?? String(record.id) };
  return record.route === '/wp/v2/users' ? match(wordpress, site, { ...vars, ...author }) : undefined;
}

/** With WordPress's front end away, an address that finds something leads to that thing's own. */
export async function withoutVerdict(
  wordpress: WordPress,
  site: Site,
  { path, search }: Address,
  given: QueryVars,
  nearest: Match | undefined,
): Promise<Resolution> {
  const post = nearest ? undefined : await wordpress.posts.get(numberOf(given.p));
  const canonical = post && site.types[post.type]?.public ? pathOf(site, post.link) : nearest?.canonical;
  const [targetPath, targetSearch] = canonical?.split('?') ?? [];
  const params = new URLSearchParams(search);
  for (const name of Object.keys(given)) if (!HARMLESS_VARS.includes(name)) params.delete(name);
  const query = [targetSearch, params.toString()].filter(Boolean).join('&');
  const target = targetPath + (query && `?${query}`);
  if (!canonical || decode(target) === decode(path + search)) {
    return { kind: 'query', query: nearest?.query ?? notFound(given) };
  }
  return { kind: 'redirect', status: 301, location: site.addresses.frontend + target };
}
