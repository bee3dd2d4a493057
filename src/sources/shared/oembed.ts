import { absoluteLinkRewriter, publicUrlOf } from '../../links/index.ts';
import { isDeniedOrMissing, isOutage } from '../../rest/index.ts';
import { urlBasePath } from '../../support/index.ts';
import type { SourceConnection } from '../../wordpress/index.ts';
import type { CrawlerFileResult } from './fetch-crawler-file.ts';

/** WordPress's oEmbed response for a page of the frontend. WordPress only looks the URL up, and fetches nothing. */
export async function fetchOembed({ client, site }: SourceConnection, search: string): Promise<CrawlerFileResult> {
  const params = new URLSearchParams(search);
  const frontend = publicUrlOf(site);
  const page = URL.parse(params.get('url') ?? '');
  const isOnFrontend = page && (!frontend || page.host === new URL(frontend).host);
  if (!isOnFrontend || !page.pathname.startsWith(`${urlBasePath(frontend)}/`)) return { kind: 'missing' };
  if ((params.get('format') ?? 'json') !== 'json') return { kind: 'missing' };

  const url = site.urls.home + page.pathname.slice(urlBasePath(frontend).length) + page.search;
  const maxwidth = Number.parseInt(params.get('maxwidth') ?? '', 10) || undefined;
  try {
    const { data } = await client.get('/oembed/1.0/embed', { url, maxwidth }, { anonymous: true });
    const body = JSON.stringify(absoluteLinkRewriter(site).rewriteData(data));
    return { kind: 'forwarded', status: 200, body, headers: { 'content-type': 'application/json; charset=utf-8' } };
  } catch (error) {
    if (isOutage(error) && !isDeniedOrMissing(error)) throw error;
    return { kind: 'missing' };
  }
}
