import type { Links } from '../../links/index.ts';
import type { Redirect } from '../../query/index.ts';
import { type Client, isFromFrontend, type Reply, WordPressError } from '../../rest/index.ts';
import { decode } from '../../support/index.ts';
import type { Connection } from '../../wordpress/index.ts';

const LONGEST_ROUTE = 200;

/** What WordPress's own front end makes of an address. */
export type Verdict =
  | {
      kind: 'page';
      /** The REST record of the queried object. */
      record: { route: string; id: number } | undefined;
      /** False where a plugin has removed the Link headers, so that a missing `record` means nothing. */
      namesRecords: boolean;
      /** Whether it shows itself to be WordPress's, and not another application's on the same host. */
      isWordPress: boolean;
      robotsTag: string | undefined;
      /** Only if the page itself was fetched. */
      indexing?: Indexing;
    }
  | { kind: 'file'; isWordPress?: boolean }
  | (Redirect & { isWordPress?: boolean })
  | { kind: 'missing' }
  | { kind: 'silent' };

/** Whether a status says that the visitor may not have what is there. */
export function isRefusalStatus(status: number): boolean {
  return [401, 402, 403, 410, 451].includes(status);
}

export async function askFrontEnd(client: Client, links: Links, path: string): Promise<Verdict> {
  return toVerdict(client, links, path, await client.head(path));
}

export function toVerdict(client: Client, links: Links, path: string, reply: Reply): Verdict {
  const { status, headers } = reply;
  if (isFromFrontend(reply)) return { kind: 'silent' };
  if (status >= 500 || status === 429) {
    throw new WordPressError(`WordPress answered ${path} with ${status}.`, { code: 'front_end_failed', status });
  }
  if (status === 404 || status === 410) return { kind: 'missing' };
  const namesRecords = headers.link?.includes('https://api.w.org/') ?? false;
  const isWordPress = namesRecords || 'x-wp-node-plugin' in headers;
  if (status >= 300 && status < 400 && headers.location) {
    const redirect = toRedirect({ client, links }, path, status, headers.location);
    return redirect ? { ...redirect, isWordPress } : { kind: 'silent' };
  }
  if (status !== 200) return { kind: 'silent' };
  if (!headers['content-type']?.includes('text/html')) return { kind: 'file', isWordPress };

  const target = /<([^<>]*)>; rel="alternate"[^,<]*json/.exec(headers.link ?? '')?.[1] ?? '';
  const [, route, id] = /(\/[\w-]+\/v\d+\/[\w/-]+)\/(\d+)$/.exec(decode(target.slice(-LONGEST_ROUTE))) ?? [];
  const record = route ? { route, id: Number(id) } : undefined;
  return { kind: 'page', record, namesRecords, isWordPress, robotsTag: headers['x-robots-tag'] };
}

type Reach = Pick<Connection, 'client' | 'links'>;

/** Nothing for the same path on another origin: WordPress is sending its visitors to a frontend, and sending them on would loop. */
export function toRedirect(reach: Reach, path: string, status: number, location: string): Redirect | undefined {
  const target = URL.parse(location, reach.client.url + path);
  if (!target || (reach.links.pathOf(target.href) ?? target.pathname + target.search) === path) return undefined;
  return redirectTo(reach, path, status, location);
}

/** WordPress's redirect from `path`, with its target on the frontend. */
export function redirectTo(
  { client, links }: Reach,
  path: string,
  status: number,
  location: string,
): Redirect | undefined {
  const target = URL.parse(location, client.url + path);
  return target
    ? { kind: 'redirect', status, location: links.withOwnScheme(links.toFrontend(target.href)) }
    : undefined;
}

/** What WordPress's own page tells search engines. */
export interface Indexing {
  robots: string | undefined;
  canonical: string | undefined;
}
