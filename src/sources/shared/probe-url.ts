import type { LinkRewriter } from '../../links/index.ts';
import type { Redirect } from '../../query/index.ts';
import { type HttpResponse, isFromWpNode, type RestClient, WordPressError } from '../../rest/index.ts';
import { percentDecode } from '../../support/index.ts';
import type { SourceConnection } from '../../wordpress/index.ts';

const MAX_ROUTE_LENGTH = 200;

/** How WordPress's own pages respond to a URL. */
export type ProbeResult =
  | {
      kind: 'page';
      /** The REST record of the queried object. */
      record: { route: string; id: number } | undefined;
      /** False if a plugin has removed the Link headers. A missing `record` then means nothing. */
      hasRestLinks: boolean;
      /** Whether the headers show that WordPress sent the page, and not another application on the same host. */
      isWordPress: boolean;
      robotsTag: string | undefined;
      /** Set only if the page's body was fetched. */
      indexing?: RobotsAndCanonical;
    }
  | { kind: 'file'; isWordPress?: boolean }
  | (Redirect & { isWordPress?: boolean })
  | { kind: 'missing' }
  | { kind: 'inconclusive' };

/** Whether a status denies the visitor access. */
export function isRefusalStatus(status: number): boolean {
  return [401, 402, 403, 410, 451].includes(status);
}

export async function probeUrl(client: RestClient, links: LinkRewriter, path: string): Promise<ProbeResult> {
  return toProbeResult(client, links, path, await client.head(path));
}

export function toProbeResult(
  client: RestClient,
  links: LinkRewriter,
  path: string,
  response: HttpResponse,
): ProbeResult {
  const { status, headers } = response;
  if (isFromWpNode(response)) return { kind: 'inconclusive' };
  if (status >= 500 || status === 429) {
    throw new WordPressError(`WordPress answered ${path} with ${status}.`, { code: 'front_end_failed', status });
  }
  if (status === 404 || status === 410) return { kind: 'missing' };
  const hasRestLinks = headers.link?.includes('https://api.w.org/') ?? false;
  const isWordPress = hasRestLinks || 'x-wp-node-plugin' in headers;
  if (status >= 300 && status < 400 && headers.location) {
    const redirect = toRedirectUnlessHeadless({ client, links }, path, status, headers.location);
    return redirect ? { ...redirect, isWordPress } : { kind: 'inconclusive' };
  }
  if (status !== 200) return { kind: 'inconclusive' };
  if (!headers['content-type']?.includes('text/html')) return { kind: 'file', isWordPress };

  const target = /<([^<>]*)>; rel="alternate"[^,<]*json/.exec(headers.link ?? '')?.[1] ?? '';
  const [, route, id] = /(\/[\w-]+\/v\d+\/[\w/-]+)\/(\d+)$/.exec(percentDecode(target.slice(-MAX_ROUTE_LENGTH))) ?? [];
  const record = route ? { route, id: Number(id) } : undefined;
  return { kind: 'page', record, hasRestLinks, isWordPress, robotsTag: headers['x-robots-tag'] };
}

type ClientAndLinks = Pick<SourceConnection, 'client' | 'links'>;

/** Undefined for a redirect to the same path on another origin. That is a redirect to a frontend, and would loop. */
export function toRedirectUnlessHeadless(
  connection: ClientAndLinks,
  path: string,
  status: number,
  location: string,
): Redirect | undefined {
  const target = URL.parse(location, connection.client.url + path);
  if (!target || (connection.links.pathOf(target.href) ?? target.pathname + target.search) === path) return undefined;
  return toFrontendRedirect(connection, path, status, location);
}

/** WordPress's redirect from `path`, with its target rewritten to the frontend. */
export function toFrontendRedirect(
  { client, links }: ClientAndLinks,
  path: string,
  status: number,
  location: string,
): Redirect | undefined {
  const target = URL.parse(location, client.url + path);
  return target
    ? { kind: 'redirect', status, location: links.withWordPressScheme(links.toFrontend(target.href)) }
    : undefined;
}

/** What WordPress's own page tells search engines. */
export interface RobotsAndCanonical {
  robots: string | undefined;
  canonical: string | undefined;
}
