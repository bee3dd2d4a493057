import { isBackendPath } from '../../links/index.ts';
import { type Address, notFound, type Resolution, readQueryString } from '../../query/index.ts';
import type { Site } from '../../records/index.ts';
import { WordPressError } from '../../rest/index.ts';
import { decode } from '../../support/index.ts';
import type { Connection } from '../../wordpress/index.ts';
import { signpost } from './backend-redirects.ts';
import { type CrawlerFiles, isUsualDocument } from './crawler-files.ts';

/** The steps of resolving a URL that both sources share. `resolvePage` gets any URL that is not a backend path. */
export async function resolveUrl(
  connection: Connection,
  files: CrawlerFiles,
  address: Address,
  resolvePage: (address: Address) => Promise<Resolution>,
): Promise<Resolution> {
  const resolve = (given: Address) =>
    isBackendUrl(given, connection.site) ? resolveBackendUrl(connection, files, given) : resolvePage(given);
  try {
    return await resolve(address);
  } catch (error) {
    // WordPress crashes on a list, such as `feed[]=`, where it expects a word. That is no outage.
    const search = withoutLists(address.search);
    if (!(error instanceof WordPressError) || error.status !== 500 || search === address.search) throw error;
    const resolution = await resolve({ ...address, search });
    return resolution.kind === 'redirect' ? resolution : { ...resolution, proper: false };
  }
}

/** A visitor must not be able to make the server run other scripts on WordPress's host. */
function isBackendUrl({ path, search }: Address, site: Site): boolean {
  return isBackendPath(decode(path).replaceAll(/[?#]/g, encodeURIComponent) + search, site.addresses);
}

async function resolveBackendUrl(connection: Connection, files: CrawlerFiles, address: Address): Promise<Resolution> {
  const file = await files.findInBackend(address);
  if (file?.kind === 'document') {
    return { ...file, proper: file.status === 200 && isUsualDocument(address.path + address.search) };
  }
  return (
    signpost(connection, address) ?? {
      kind: 'query',
      query: notFound(readQueryString(address.search, connection.site)),
    }
  );
}

/** A query string without the parameters that PHP reads as arrays. */
function withoutLists(search: string): string {
  const pairs = search.slice(1).split('&');
  const kept = pairs.filter((pair) => !/^[^=]*(?:\[|%5b)/i.test(pair)).join('&');
  return kept && `?${kept}`;
}
