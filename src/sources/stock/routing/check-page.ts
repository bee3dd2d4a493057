import { readHeadTags } from '../../../html/index.ts';
import { tags } from '../../../invalidation/index.ts';
import { contentHeaders, publicLinks } from '../../../links/index.ts';
import type { Document } from '../../../query/index.ts';
import { asOutage, type Client, IDLE_ROUTE, type Reply, WordPressError } from '../../../rest/index.ts';
import type { Awaitable } from '../../../support/index.ts';
import type { Connection, WordPress } from '../../../wordpress/index.ts';
import { toDocument } from '../../shared/forward-response.ts';
import { askFrontEnd, isRefusalStatus, toVerdict, type Verdict } from '../../shared/probe.ts';
import { hasPhpPages } from '../../shared/site.ts';
import type { StockSite } from '../types.ts';

/** Reads from WordPress's own page what REST does not tell: a refusal, a redirect, and what search engines are told. */
export function checkPage(wordpress: WordPress, path: string): Awaitable<Verdict | Document> {
  return wordpress.read(`page-check:${path}`, async (connection, trace) => {
    const verdict = await inspectPage(connection, path);
    // A page is purged by the tags of its own posts, and then has to ask again.
    if (verdict.kind === 'page' || verdict.kind === 'file') trace.ownTags.push(tags.outline, tags.anything);
    else trace.tag([tags.outline, tags.anything]);
    trace.minor = verdict.kind !== 'page' || path.includes('?');
    return verdict;
  });
}

/** As `checkPage`, but with a HEAD request, which is cheaper and says nothing of indexing. */
export function probePage(wordpress: WordPress, path: string): Awaitable<Verdict> {
  return wordpress.read(`probe:${path}`, async ({ client, site, links }, trace) => {
    trace.tag([tags.outline]);
    trace.minor = true;
    return hasPhpPages(site) ? askFrontEnd(client, links, path) : { kind: 'silent' };
  });
}

async function inspectPage(connection: Connection, path: string): Promise<Verdict | Document> {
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

function readPage(
  { client, site, links }: Connection & { site: StockSite },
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
