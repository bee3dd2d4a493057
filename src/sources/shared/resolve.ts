import { isBackendPath, publicUrlOf } from '../../links/index.ts';
import { notFoundQuery, type RequestUrl, type ResolvedUrl, readQueryString } from '../../query/index.ts';
import type { Site } from '../../records/index.ts';
import { WordPressError } from '../../rest/index.ts';
import { percentDecode } from '../../support/index.ts';
import type { SourceConnection } from '../../wordpress/index.ts';
import { redirectAdminOrFile } from './backend-redirects.ts';
import { type CrawlerFiles, isCanonicalCrawlerUrl } from './crawler-files.ts';

/** The steps of resolving a URL that both sources share. `resolvePage` gets any URL that is not a backend path. */
export async function resolveUrl(
  connection: SourceConnection,
  files: CrawlerFiles,
  url: RequestUrl,
  resolvePage: (url: RequestUrl) => Promise<ResolvedUrl>,
): Promise<ResolvedUrl> {
  const onOtherSite = resolveOtherSite(connection, url);
  if (onOtherSite) return onOtherSite;
  const resolve = (requestUrl: RequestUrl) =>
    isBackendUrl(requestUrl, connection.site) || connection.links.relayed?.isUpload(requestUrl.path)
      ? resolveBackendUrl(connection, files, requestUrl)
      : resolvePage(requestUrl);
  try {
    return await resolve(url);
  } catch (error) {
    // WordPress crashes on an array parameter, such as `feed[]=`, where it expects a string. That is not an outage.
    const search = withoutArrayParams(url.search);
    if (!(error instanceof WordPressError) || error.status !== 500 || search === url.search) throw error;
    const resolution = await resolve({ ...url, search });
    return resolution.kind === 'redirect' ? resolution : { ...resolution, isCanonical: false };
  }
}

/** In a network of folders, the main site's paths include those of all other sites. */
function resolveOtherSite(
  { site, links, warn }: SourceConnection,
  { path, search }: RequestUrl,
): ResolvedUrl | undefined {
  const location = links.toOtherSite(site.urls.home + path + search);
  if (location === undefined) return undefined;
  if (location !== publicUrlOf(site) + path + search) return { kind: 'redirect', status: 302, location };
  warn(
    'Another site of the network has its frontend below this one. Start this server with --network, or send that folder to its own server.',
  );
  return { kind: 'query', query: notFoundQuery() };
}

/** A visitor must not be able to make the server run other scripts on WordPress's host. */
function isBackendUrl({ path, search }: RequestUrl, site: Site): boolean {
  return isBackendPath(percentDecode(path).replaceAll(/[?#]/g, encodeURIComponent) + search, site.urls);
}

async function resolveBackendUrl(
  connection: SourceConnection,
  files: CrawlerFiles,
  url: RequestUrl,
): Promise<ResolvedUrl> {
  const file = await files.findInBackend(url);
  if (file?.kind === 'forwarded') {
    return { ...file, isCanonical: file.status === 200 && isCanonicalCrawlerUrl(url.path + url.search) };
  }
  return (
    redirectAdminOrFile(connection, url) ?? {
      kind: 'query',
      query: notFoundQuery(readQueryString(url.search, connection.site)),
    }
  );
}

/** A query string without the parameters that PHP reads as arrays. */
export function withoutArrayParams(search: string): string {
  const pairs = search.slice(1).split('&');
  const kept = pairs.filter((pair) => !/^[^=]*(?:\[|%5b)/i.test(pair)).join('&');
  return kept && `?${kept}`;
}
