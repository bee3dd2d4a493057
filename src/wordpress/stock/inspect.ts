import { contentHeaders } from '../documents/headers.ts';
import { publicLinks } from '../documents/public-links.ts';
import { type Document, toDocument } from '../documents/response.ts';
import { WordPressError } from '../errors.ts';
import { readHeadTags } from '../head-tags.ts';
import type { Connection } from '../reader.ts';
import type { Client } from '../rest/client.ts';
import { asOutage } from '../rest/faults.ts';
import { IDLE_ROUTE, type Reply } from '../rest/transport.ts';
import { isRefusalStatus, toVerdict, type Verdict } from '../site/verdict.ts';

/** Reads from WordPress's own page what REST does not tell: a refusal, a redirect, and what search engines are told. */
export async function inspectPage(connection: Connection, path: string): Promise<Verdict | Document> {
  const { client } = connection;
  const page = await client.page(path).catch((error) => {
    if (error?.code !== 'too_large') throw error;
  });
  if (!page) return { kind: 'file' };
  // The PHP theme of a headless site may be broken. A HEAD request ends before it runs.
  const reply = page.status === 500 ? await client.head(path) : page;
  const found = readPage(connection, path, reply);

  const { link = '', 'x-redirect-by': redirectBy } = reply.headers;
  const isOrdinary = found.kind === 'page' && !found.indexing?.robots?.includes('noindex');
  if (!isOrdinary && !redirectBy && !link.includes('api.w.org')) await assertRestAnswers(client);
  return found;
}

/** A firewall that answers every request is an outage, and its answer must not be cached as WordPress's. */
async function assertRestAnswers(client: Client): Promise<void> {
  const { data } = await client.get<{ slug?: unknown } | null>(IDLE_ROUTE).catch(asOutage);
  if (data?.slug === 'post') return;
  const message = `Something other than WordPress answers at ${client.url}. Exempt this server from the firewall.`;
  throw new WordPressError(message, { code: 'not_wordpress' });
}

function readPage({ client, site, links }: Connection, path: string, reply: Reply): Verdict | Document {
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
