import { escapeAttribute } from 'entities';
import { DepthLimitedParser, StringPatcher } from '../html/index.ts';

const URL_ATTRIBUTES = new Set(['href', 'src', 'srcset', 'action', 'poster', 'data']);

/** One image of a `srcset`: its URL, which may contain commas, and the text up to the next image. */
const SRCSET_CANDIDATE = /([^\s,]\S*?)(,(?=\s)|\s[^,]*|$)/g;

/** Passes each URL attribute in `html` through `rewrite`, and leaves the rest unchanged. */
export function rewriteUrlAttributes(html: string, rewrite: (url: string) => string, inMetaTags = false): string {
  const patcher = new StringPatcher(html);
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onattribute(name, value) {
      if (!URL_ATTRIBUTES.has(name) && !(inMetaTags && name === 'content' && /^https?:/.test(value))) return;
      const rewritten =
        name === 'srcset' ? value.replace(SRCSET_CANDIDATE, (_, url, rest) => rewrite(url) + rest) : rewrite(value);
      if (rewritten === value) return;
      const end = /["']/.test(html.charAt(parser.endIndex - 1)) || !/["']/.test(html.charAt(parser.endIndex));
      patcher.replace(parser.startIndex, parser.endIndex + (end ? 0 : 1), `${name}="${escapeAttribute(rewritten)}"`);
    },
  });
  parser.end(html);
  return patcher.result;
}

/** Passes the text of each JSON-LD script through `rewrite`. */
export function rewriteJsonLd(html: string, rewrite: (json: string) => string): string {
  const patcher = new StringPatcher(html);
  let start = 0;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onopentag(name, { type }) {
      start = name === 'script' && type === 'application/ld+json' ? parser.endIndex + 1 : 0;
    },
    onclosetag() {
      if (start) patcher.replace(start, parser.startIndex, rewrite(html.slice(start, parser.startIndex)));
      start = 0;
    },
  });
  parser.end(html);
  return patcher.result;
}
