import { decodeHTML, escapeUTF8 } from 'entities';
import { DepthLimitedParser, StringPatcher } from '../html/index.ts';
import type { LinkRewriter } from './link-rewriter.ts';

/** The card that other sites show in an iframe. Its share dialog has the post's address and embed code as text. */
export function rewriteEmbed(card: string, links: LinkRewriter): string {
  const html = links.rewriteHead(card);
  const patcher = new StringPatcher(html);
  let opened = 0;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onopentag(name, attributes) {
      opened = parser.endIndex + 1;
      if (name !== 'input' || !attributes.value?.startsWith('http')) return;
      const pairs = Object.entries({ ...attributes, value: links.toFrontend(attributes.value) });
      const written = pairs.map(([attribute, value]) => ` ${attribute}="${escapeUTF8(value)}"`).join('');
      patcher.replace(parser.startIndex, opened, `<input${written}>`);
    },
    onclosetag(name) {
      if (name !== 'textarea') return;
      const code = decodeHTML(html.slice(opened, parser.startIndex));
      patcher.replace(opened, parser.startIndex, escapeUTF8(links.rewriteHtml(code)));
    },
  });
  parser.end(html);
  return patcher.result;
}
