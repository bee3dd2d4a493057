import { WordPressError } from '../errors.ts';
import type { Links } from '../links.ts';
import type { Client } from '../rest/client.ts';
import { isFromFrontend } from '../rest/loop.ts';
import { decode } from '../slugs.ts';

/** What WordPress's own front end makes of an address. */
export type Verdict =
  | {
      kind: 'page';
      /** The REST record of the queried object. */
      record: { route: string; id: number } | undefined;
      /** False where a plugin has removed the Link headers, so that a missing `record` means nothing. */
      namesRecords: boolean;
    }
  | { kind: 'file' }
  | { kind: 'redirect'; status: number; location: string }
  | { kind: 'missing' }
  | { kind: 'silent' };

export async function askFrontEnd(client: Client, links: Links, path: string): Promise<Verdict> {
  const reply = await client.head(path);
  const { status, headers } = reply;
  if (isFromFrontend(reply)) return { kind: 'silent' };
  if (status >= 500 || status === 429) {
    throw new WordPressError(`WordPress answered ${path} with ${status}.`, { code: 'front_end_failed', status });
  }
  if (status === 404 || status === 410) return { kind: 'missing' };
  if (status >= 300 && status < 400 && headers.location) {
    return toRedirect({ client, links }, path, status, headers.location) ?? { kind: 'silent' };
  }
  if (status !== 200) return { kind: 'silent' };
  if (!headers['content-type']?.includes('text/html')) return { kind: 'file' };

  const link = decode(headers.link ?? '');
  const [, route, id] = /<[^>]*?(\/[\w-]+\/v\d+\/[\w/-]+)\/(\d+)>; rel="alternate"/.exec(link) ?? [];
  return {
    kind: 'page',
    record: route ? { route, id: Number(id) } : undefined,
    namesRecords: link.includes('https://api.w.org/'),
  };
}

/** Nothing for the same path on another origin: WordPress is sending its visitors to a frontend, and sending them on would loop. */
export function toRedirect(
  { client, links }: { client: Client; links: Links },
  path: string,
  status: number,
  location: string,
): Extract<Verdict, { kind: 'redirect' }> | undefined {
  const target = URL.parse(location, client.url + path);
  if (!target || (links.pathOf(target.href) ?? target.pathname + target.search) === path) return undefined;
  return { kind: 'redirect', status, location: links.toFrontend(target.href) };
}
