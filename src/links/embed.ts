import { decodeHTML, escapeUTF8 } from 'entities';
import { MarkupParser, Splicer } from '../html/index.ts';
import type { Links } from './link-rewriter.ts';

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
