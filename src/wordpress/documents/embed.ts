import { decodeHTML, escapeUTF8 } from 'entities';
import { MarkupParser } from '../../support/index.ts';
import { isOutage, isRefusal } from '../errors.ts';
import type { Links } from '../links.ts';
import type { Connection } from '../reader.ts';
import { Splicer } from '../splicer.ts';
import type { Fetched } from './document.ts';
import { folderOf, publicAddress, publicLinks } from './public-links.ts';

/** The card that other sites show in an iframe. Its share dialog has the post's address and embed code as text. */
export function rewriteEmbed(card: string, links: Links): string {
  const html = links.inHead(card);
  const splicer = new Splicer(html);
  let opened = 0;
  const parser: MarkupParser = new MarkupParser({
    onopentag(name, attributes) {
      opened = parser.endIndex + 1;
      if (name !== 'input' || !attributes.value?.startsWith('http')) return;
      const pairs = Object.entries({ ...attributes, value: links.toFrontend(attributes.value) });
      const written = pairs.map(([attribute, value]) => ` ${attribute}="${escapeUTF8(value)}"`).join('');
      splicer.replace(parser.startIndex, opened, `<input${written}>`);
    },
    onclosetag(name) {
      if (name !== 'textarea') return;
      const code = decodeHTML(html.slice(opened, parser.startIndex));
      splicer.replace(opened, parser.startIndex, escapeUTF8(links.inHtml(code)));
    },
  });
  parser.end(html);
  return splicer.result;
}

/** WordPress's oEmbed answer for one of the frontend's pages. WordPress looks the address up, and fetches nothing. */
export async function fetchOembed({ client, site }: Connection, search: string): Promise<Fetched> {
  const params = new URLSearchParams(search);
  const frontend = publicAddress(site);
  const page = URL.parse(params.get('url') ?? '');
  const isOurs = page && (!frontend || page.host === new URL(frontend).host);
  if (!isOurs || !page.pathname.startsWith(`${folderOf(frontend)}/`)) return { kind: 'missing' };
  if ((params.get('format') ?? 'json') !== 'json') return { kind: 'missing' };

  const url = site.addresses.home + page.pathname.slice(folderOf(frontend).length) + page.search;
  const maxwidth = Number.parseInt(params.get('maxwidth') ?? '', 10) || undefined;
  try {
    const { data } = await client.get('/oembed/1.0/embed', { url, maxwidth }, { anonymous: true });
    const body = JSON.stringify(publicLinks(site).inData(data));
    return { kind: 'document', status: 200, body, headers: { 'content-type': 'application/json; charset=utf-8' } };
  } catch (error) {
    if (isOutage(error) && !isRefusal(error)) throw error;
    return { kind: 'missing' };
  }
}
