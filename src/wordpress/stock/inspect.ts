import { contentHeaders } from '../documents/headers.ts';
import { publicLinks } from '../documents/public-links.ts';
import { type Document, toDocument } from '../documents/response.ts';
import { readHeadTags } from '../head-tags.ts';
import type { Connection } from '../reader.ts';
import type { Reply } from '../rest/transport.ts';
import { isRefusalStatus, toVerdict, type Verdict } from '../site/verdict.ts';

/** Reads from WordPress's own page what REST does not tell: a refusal, a redirect, and what search engines are told. */
export function inspectPage(
  { client, site, links }: Omit<Connection, 'warn'>,
  path: string,
  reply: Reply,
): Verdict | Document {
  if (isRefusalStatus(reply.status))
    return toDocument({ ...reply, headers: contentHeaders(reply.headers) }, site, path);
  const verdict = toVerdict(client, links, path, reply);
  if (verdict.kind !== 'page') return verdict;

  const html = reply.body.toString();
  const tags = readHeadTags(html.slice(0, html.search(/<\/head>|$/i)));
  const robots = tags.filter(({ key }) => key === 'robots').map(({ value }) => value);
  const canonical = tags.find(({ key }) => key === 'link:canonical')?.value;
  return {
    ...verdict,
    robotsTag: verdict.robotsTag === site.backendRobotsTag ? undefined : verdict.robotsTag,
    // A PHP theme that never calls wp_head() says nothing either way.
    indexing:
      robots.length > 0 || canonical
        ? { robots: robots.join(', ') || undefined, canonical: canonical && publicLinks(site).toFrontend(canonical) }
        : undefined,
  };
}
