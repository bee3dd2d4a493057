import { isProper, isUsualDocument, type Site, type WordPress } from '../wordpress/index.ts';
import type { Address } from './address.ts';
import { findDocument, findStaticDocument, namesFile } from './documents.ts';
import { notFound, type Resolution } from './main-query.ts';
import { toWordPress } from './signposts.ts';

/** With the plugin, what WordPress answers to a URL is final. Nothing is looked up or guessed besides. */
export async function resolveByVisit(
  wordpress: WordPress,
  site: Site,
  address: Address,
): Promise<Resolution | undefined> {
  const { path, search } = address;
  const url = path + search;
  const hasVisits = site.plugin?.hasVisits;
  const fetched = await (hasVisits ? findStaticDocument : findDocument)(wordpress, site, address);
  if (fetched?.kind === 'document') return { ...fetched, proper: isUsualDocument(url) };
  if (fetched?.kind === 'redirect' && (site.hasFrontEnd || namesFile(path, site))) return fetched;

  // WordPress has no rule for robots.txt in a folder, or under plain permalinks.
  const visited = await wordpress.resolve({ address: path === '/robots.txt' ? '/?robots=1' : url });
  if (!visited) return undefined;
  if (visited.kind === 'refused') return { kind: 'query', query: notFound() };
  if (visited.kind === 'file') {
    const document = hasVisits || fetched ? undefined : await wordpress.frontEnd.document({ address: url });
    if (document?.kind === 'document') return { ...document, proper: isUsualDocument(url) };
    return toWordPress(site, url) ?? { kind: 'query', query: notFound() };
  }

  // The web server answers before WordPress does, with a file, another application or a redirect of its own.
  const instead = () => resolveOutsideWordPress(wordpress, site, url);
  const isForWebServer = namesFile(path, site) || (!site.permalinks.structure && path !== '/');
  if (visited.kind === 'query') {
    const proper = isProper(visited.query, url, site);
    return { ...visited, proper, instead: isForWebServer || visited.status === 404 ? instead : undefined };
  }
  const other = (isForWebServer || visited.kind === 'redirect') && (await instead());
  return other || (visited.kind === 'document' ? { ...visited, proper: isUsualDocument(url) } : visited);
}

async function resolveOutsideWordPress(wordpress: WordPress, site: Site, url: string) {
  const verdict = await wordpress.frontEnd.outsideWordPress(url);
  return verdict?.kind === 'redirect' ? verdict : verdict && toWordPress(site, url);
}
