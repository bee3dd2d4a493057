import { decodeHTML } from 'entities';
import { DepthLimitedParser } from './depth-limited-parser.ts';
import { RangeReplacer } from './range-replacer.ts';

const INLINE_ELEMENTS = /^(a|abbr|b|bdi|cite|code|del|em|i|ins|kbd|mark|q|s|small|span|strong|sub|sup|u)$/;
/** The tags that are reopened after splits may add at most this many times the input's length. */
const MAX_REOPENED_RATIO = 20;

/** Passes each text node outside code elements through `rewrite`. Entities are not decoded. */
export function rewriteTextNodes(html: string, rewrite: (text: string) => string): string {
  if (!html.includes('<')) return rewrite(html);
  const patcher = new RangeReplacer(html);
  let insideCode = 0;
  const isCode = (name: string) => /^(pre|code|kbd|style|script|tt)$/.test(name);
  const parser: DepthLimitedParser = new DepthLimitedParser(
    {
      onopentagname(name) {
        if (isCode(name)) insideCode += 1;
      },
      onclosetag(name) {
        if (isCode(name)) insideCode -= 1;
      },
      ontext(text) {
        if (!insideCode) patcher.replace(parser.startIndex, parser.startIndex + text.length, rewrite(text));
      },
    },
    { decodeEntities: false },
  );
  parser.end(html);
  return patcher.result;
}

/** The text of `html`, still with its entities, so that it remains HTML. */
export function stripTags(html: string, betweenBlocks = ''): string {
  if (!html.includes('<')) return html;
  let text = '';
  let hidden = false;
  const onTag = (name: string, opening: boolean) => {
    if (name === 'script' || name === 'style') hidden = opening;
    if (!INLINE_ELEMENTS.test(name)) text += betweenBlocks;
  };
  new DepthLimitedParser(
    {
      onopentagname: (name) => onTag(name, true),
      onclosetag: (name) => onTag(name, false),
      ontext(chunk) {
        if (!hidden) text += chunk.replaceAll('<', '&lt;');
      },
    },
    { decodeEntities: false },
  ).end(html);
  return text;
}

export function toPlainText(html: string): string {
  return decodeHTML(stripTags(html));
}

/** A term's name as WordPress stores it, which is the form that a search must use. */
export function toStoredTermName(name: string): string {
  return toPlainText(name).replaceAll('&', '&amp;');
}

/**
 * Splits `html` at each comment that `marker` matches. An element that spans a split is closed and reopened. Once that
 * has made the parts many times longer than `html`, the rest is left in one piece.
 */
export function splitAtComments(html: string, marker: RegExp): string[] {
  const parts: string[] = [];
  const open: { name: string; tag: string }[] = [];
  let reopened = '';
  let budget = MAX_REOPENED_RATIO * html.length;
  let copied = 0;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onopentag: (name) => open.push({ name, tag: html.slice(parser.startIndex, parser.endIndex + 1) }),
    onclosetag: () => open.pop(),
    oncomment(comment) {
      if (budget < 0 || !marker.test(comment)) return;
      const closing = open.map(({ name }) => `</${name}>`).reverse();
      parts.push(reopened + html.slice(copied, parser.startIndex) + closing.join(''));
      reopened = open.map(({ tag }) => tag).join('');
      budget -= reopened.length;
      copied = parser.endIndex + 1;
    },
  });
  parser.end(html);
  if (parts.length === 0) return [html];
  // WordPress wraps a standalone comment in a paragraph, and the split leaves both halves of it empty.
  return [...parts, reopened + html.slice(copied)].map((part) => part.replace(/^<p>\s*<\/p>\s*|<p>\s*<\/p>$/g, ''));
}

/** The first `count` words of `html` as text, followed by `more` if there were others. */
export function trimWords(html: string, count: number, more: string): string {
  const words = stripTags(html).match(/[^\n\r\t ]+/g) ?? [];
  return words.slice(0, count).join(' ') + (words.length > count ? more : '');
}
