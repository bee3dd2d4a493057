import type { Fetched } from '../wordpress/index.ts';
import {
  decode,
  isBackendPath,
  isUsualDocument,
  pathOf,
  type Site,
  segmentsOf,
  UnsupportedError,
  type Verdict,
  type WordPress,
  WordPressError,
} from '../wordpress/index.ts';
import type { Address } from './address.ts';
import { asksForDocument, findBackendDocument, findDocument, namesFile } from './documents.ts';
import { matchListing, unmatchedQuery } from './listing.ts';
import { type Match, notFound, numberOf, type QueryVars, type Resolution } from './main-query.ts';
import { readQueryString, withoutLists } from './query-vars.ts';
import { matchesRule, readPath } from './rewrite.ts';
import { signpost, toWordPress } from './signposts.ts';
import { lookUpPost, matchPost, wantedPost } from './singular.ts';
import { resolveByVisit } from './visit.ts';

/** Variables that never make WordPress redirect. */
const HARMLESS_VARS = ['s', 'order', 'orderby'];

/** Turns an address into WordPress's main query for it, its feed or sitemap, or its redirect. */
export async function resolve(wordpress: WordPress, site: Site, address: Address): Promise<Resolution> {
  try {
    return await resolveAsGiven(wordpress, site, address);
  } catch (error) {
    // WordPress crashes on a list, such as `feed[]=`, where it expects a word. That is no outage.
    const search = withoutLists(address.search);
    if (!(error instanceof WordPressError) || error.status !== 500 || search === address.search) throw error;
    const resolution = await resolveAsGiven(wordpress, site, { ...address, search });
    return resolution.kind === 'redirect' ? resolution : { ...resolution, proper: false };
  }
}

async function resolveAsGiven(wordpress: WordPress, site: Site, address: Address): Promise<Resolution> {
  const { path, search } = address;
  // A visitor must not be able to make us run other scripts on WordPress's host.
  const isBackend = isBackendPath(decode(path).replaceAll(/[?#]/g, encodeURIComponent) + search, site.addresses);
  const visited = !isBackend && site.plugin && (await resolveByVisit(wordpress, site, address));
  if (visited) return visited;

  const fetched = await (isBackend ? findBackendDocument : findDocument)(wordpress, site, address);
  if (fetched?.kind === 'document')
    return { ...fetched, proper: fetched.status === 200 && isUsualDocument(path + search) };
  if (isBackend) {
    return signpost(wordpress, site, address) ?? { kind: 'query', query: notFound(readQueryString(search, site)) };
  }
  if (fetched?.kind === 'redirect' && (site.hasFrontEnd || namesFile(path, site))) return fetched;
  const isChecked = wordpress.checksPages && site.hasFrontEnd && !fetched && !namesFile(path, site);
  return isChecked ? resolveAndCheck(wordpress, site, address) : resolvePage(wordpress, site, address, fetched);
}

/** Asks for WordPress's own page beside the REST API, and lets its refusal, its redirect and its noindex stand. */
async function resolveAndCheck(wordpress: WordPress, site: Site, address: Address): Promise<Resolution> {
  const url = address.path + address.search;
  const inspection = (async () => {
    const found = await wordpress.frontEnd.inspect(url);
    // A HEAD request ends before the template, and so tells a download from a PHP theme that prints another type.
    return found.kind === 'file' ? wordpress.frontEnd.verdict(url) : found;
  })();
  const askVerdict = () =>
    inspection.then((found): Verdict => (found.kind === 'document' ? { kind: 'missing' } : found));
  const resolving = resolvePage(wordpress, site, address, undefined, askVerdict);
  // A refusal or a redirect stands even if the REST API fails.
  resolving.catch(() => {});
  const found = await inspection;
  if (found.kind === 'document') return { ...found, proper: false };
  if (found.kind === 'redirect') return found;
  const resolution = await resolving;
  if (resolution.kind !== 'query' || resolution.query.flags.includes('404')) return resolution;
  if (found.kind === 'missing') return { kind: 'query', query: notFound() };
  if (found.kind === 'file') return resolveFile(wordpress, site, address, undefined);
  if (found.kind !== 'page') return resolution;
  const headers = found.robotsTag ? { 'x-robots-tag': found.robotsTag } : undefined;
  return { ...resolution, headers, query: { ...resolution.query, indexing: found.indexing } };
}

/** An address that is the very one of what it finds needs only REST. About any other, WordPress's front end is asked. */
async function resolvePage(
  wordpress: WordPress,
  site: Site,
  address: Address,
  fetched: Fetched | undefined,
  askVerdict = () => wordpress.frontEnd.verdict(address.path + address.search),
): Promise<Resolution> {
  const { path, search } = address;
  const given = readQueryString(search, site);
  const wantsPage = !asksForDocument(search);

  let nearest: Match | undefined;
  for (const group of wantsPage ? readPath(path, site) : []) {
    const matches = await Promise.all(group.map((vars) => match(wordpress, site, { ...vars, ...given })));
    const exact = matches.find((found) => found && isAtHome(found, site, path, given));
    if (exact) return { kind: 'query', query: exact.query, proper: isSpelled(exact.canonical, path + search) };
    nearest ??= matches.find(Boolean);
  }

  const verdict = await askVerdict();
  if (verdict.kind === 'redirect') return verdict;
  if (verdict.kind === 'silent' && wantsPage) return withoutVerdict(wordpress, site, address, given, nearest);
  if (verdict.kind === 'file') return resolveFile(wordpress, site, address, fetched);
  const found =
    verdict.kind === 'page' && wantsPage && (await followVerdict(wordpress, site, verdict, path, given, nearest));
  if (found) return { kind: 'query', query: found.query };
  const otherApplication = verdict.kind === 'page' && !verdict.isWordPress && toWordPress(site, path + search);
  if (otherApplication) return otherApplication;
  if (nearest?.query.flags.includes('404')) return { kind: 'query', query: nearest.query };
  return {
    kind: 'query',
    query: matchesRule(path, site) ? notFound(given) : await unmatchedQuery(wordpress, site, given),
  };
}

/** WordPress's host has something other than a page. A feed that a plugin has added can be at any address. */
async function resolveFile(
  wordpress: WordPress,
  site: Site,
  { path, search }: Address,
  fetched: Fetched | undefined,
): Promise<Resolution> {
  const address = path + search;
  const file = fetched ?? (namesFile(path, site) ? undefined : await wordpress.frontEnd.document({ address }));
  if (file?.kind === 'document') return { ...file, proper: isUsualDocument(address) };
  const isElsewhere = !file || file.kind === 'file';
  return (isElsewhere && toWordPress(site, address)) || { kind: 'query', query: notFound() };
}

async function match(wordpress: WordPress, site: Site, vars: QueryVars): Promise<Match | undefined> {
  const isBare = Object.keys(vars).every((name) => ['page', 'paged', 'cpage'].includes(name));
  const wanted = isBare && site.frontPage ? { type: 'page', id: site.frontPage } : wantedPost(vars, site);
  try {
    if (!wanted) return await matchListing(wordpress, site, vars);
    const post = await lookUpPost(wordpress, site, wanted);
    if (!post || !(await wordpress.frontEnd.isPostsPage(post))) return post && matchPost(site, post, vars);
    return numberOf(vars.page) ? undefined : await matchListing(wordpress, site, vars, post);
  } catch (error) {
    // A visitor can spell out queries that REST has no way to ask.
    if (error instanceof UnsupportedError) return undefined;
    throw error;
  }
}

function isAtHome({ query, canonical }: Match, site: Site, path: string, given: QueryVars): boolean {
  if (query.flags.includes('404')) return false;
  if (query.flags.includes('search')) return true;
  if (!site.permalinks.structure) return path === '/' && !query.flags.includes('attachment');
  const isQuiet = Object.keys(given).every((name) => HARMLESS_VARS.includes(name));
  return isQuiet && canonical !== undefined && decode(canonical) === decode(path);
}

function isSpelled(canonical: string | undefined, address: string): boolean {
  return canonical === address.replace(/%[\dA-F]{2}/g, (byte) => byte.toLowerCase());
}

/** WordPress serves the address as it is. Its Link header names what it shows, however the address is spelled. */
async function followVerdict(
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
async function withoutVerdict(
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
