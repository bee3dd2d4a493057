import { decodeHTML, escapeUTF8 } from 'entities';
import { DepthLimitedParser, RangeReplacer } from '../html/index.ts';
import type { LinkRewriter } from './link-rewriter.ts';

/** Rewrites the links in an embed card. Its share dialog also has the post's URL and embed code as text. */
export function rewriteEmbed(card: string, links: LinkRewriter): string {
  const html = links.rewriteHtml(card);
  const patcher = new RangeReplacer(html);
  let contentStart = 0;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onopentag(name, attributes) {
      contentStart = parser.endIndex + 1;
      if (name !== 'input' || !attributes.value?.startsWith('http')) return;
      const pairs = Object.entries({ ...attributes, value: links.toFrontend(attributes.value) });
      const written = pairs.map(([attribute, value]) => ` ${attribute}="${escapeUTF8(value)}"`).join('');
      patcher.replace(parser.startIndex, contentStart, `<input${written}>`);
    },
    onclosetag(name) {
      if (name !== 'textarea') return;
      const code = decodeHTML(html.slice(contentStart, parser.startIndex));
      patcher.replace(contentStart, parser.startIndex, escapeUTF8(links.rewriteHtml(code)));
    },
  });
  parser.end(html);
  return patcher.result;
}
