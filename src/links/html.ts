import { escapeAttribute } from 'entities';
import { MarkupParser, Splicer } from '../html/index.ts';

const URL_ATTRIBUTES = new Set(['href', 'src', 'srcset', 'action', 'poster', 'data']);

/** One image of a `srcset`: its address, which may have commas in it, and what follows up to the next. */
const CANDIDATE = /([^\s,]\S*?)(,(?=\s)|\s[^,]*|$)/g;

/** Passes each address in `html` through `rewrite`, and leaves every other byte as it was. */
export function rewriteUrls(html: string, rewrite: (url: string) => string, inMetaTags = false): string {
  const splicer = new Splicer(html);
  const parser: MarkupParser = new MarkupParser({
    onattribute(name, value) {
      if (!URL_ATTRIBUTES.has(name) && !(inMetaTags && name === 'content' && /^https?:/.test(value))) return;
      const rewritten =
        name === 'srcset' ? value.replace(CANDIDATE, (_, url, rest) => rewrite(url) + rest) : rewrite(value);
      if (rewritten === value) return;
      const end = /["']/.test(html.charAt(parser.endIndex - 1)) || !/["']/.test(html.charAt(parser.endIndex));
      splicer.replace(parser.startIndex, parser.endIndex + (end ? 0 : 1), `${name}="${escapeAttribute(rewritten)}"`);
    },
  });
  parser.end(html);
  return splicer.result;
}

/** Passes the text of each JSON-LD script through `rewrite`. */
export function rewriteLinkedData(html: string, rewrite: (json: string) => string): string {
  const splicer = new Splicer(html);
  let start = 0;
  const parser: MarkupParser = new MarkupParser({
    onopentag(name, { type }) {
      start = name === 'script' && type === 'application/ld+json' ? parser.endIndex + 1 : 0;
    },
    onclosetag() {
      if (start) splicer.replace(start, parser.startIndex, rewrite(html.slice(start, parser.startIndex)));
      start = 0;
    },
  });
  parser.end(html);
  return splicer.result;
}
