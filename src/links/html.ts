import { escapeAttribute } from 'entities';
import { DepthLimitedParser, RangeReplacer } from '../html/index.ts';

type Rewrite = (text: string) => string;

/** A browser reads the whole of these as a URL, which may be relative. */
const URL_ATTRIBUTES = new Set(['href', 'src', 'srcset', 'action', 'formaction', 'poster', 'data']);

/** One image of a `srcset`: its URL, which may contain commas, and the text up to the next image. */
const SRCSET_CANDIDATE = /([^\s,]\S*?)(,(?=\s)|\s[^,]*|$)/g;

/**
 * Passes each URL attribute in `html` through `rewriteUrl`. Text is never changed.
 * @param rewriteCode Gets every other attribute, and the content of scripts and styles.
 */
export function rewriteHtmlUrls(html: string, rewriteUrl: Rewrite, rewriteCode: Rewrite = (code) => code): string {
  const patcher = new RangeReplacer(html);
  let codeStart = 0;
  const rewriteAttribute = (name: string, value: string) => {
    if (name === 'srcset') return value.replace(SRCSET_CANDIDATE, (_, url, rest) => rewriteUrl(url) + rest);
    return URL_ATTRIBUTES.has(name) ? rewriteUrl(value) : rewriteCode(value);
  };
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onattribute(name, value) {
      const rewritten = rewriteAttribute(name, value);
      if (rewritten === value) return;
      const end = /["']/.test(html.charAt(parser.endIndex - 1)) || !/["']/.test(html.charAt(parser.endIndex));
      patcher.replace(parser.startIndex, parser.endIndex + (end ? 0 : 1), `${name}="${escapeAttribute(rewritten)}"`);
    },
    onopentag(name) {
      codeStart = name === 'script' || name === 'style' ? parser.endIndex + 1 : 0;
    },
    onclosetag(_, isImplied) {
      if (codeStart && !isImplied)
        patcher.replace(codeStart, parser.startIndex, rewriteCode(html.slice(codeStart, parser.startIndex)));
      codeStart = 0;
    },
  });
  parser.end(html);
  return patcher.result;
}
