import { decodeHTML } from 'entities';
import { DepthLimitedParser } from './depth-limited-parser.ts';
import { StringPatcher } from './string-patcher.ts';

const INLINE_ELEMENTS = /^(a|abbr|b|bdi|cite|code|del|em|i|ins|kbd|mark|q|s|small|span|strong|sub|sup|u)$/;
/** How much the tags that are opened again after cuts may add to a text: this many times its length. */
const MOST_REOPENED = 20;

/** Passes each run of text outside code through `rewrite`, entities and all. */
export function rewriteTextNodes(html: string, rewrite: (text: string) => string): string {
  if (!html.includes('<')) return rewrite(html);
  const patcher = new StringPatcher(html);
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

/** A term's name as WordPress stores it, and so as a search must spell it. */
export function toStoredTermName(name: string): string {
  return toPlainText(name).replaceAll('&', '&amp;');
}

/**
 * Cuts `html` at each comment that `marker` matches. An element that spans a cut is closed and opened again.
 * Once that has made the parts many times longer than `html`, the rest is left in one piece.
 */
export function splitAtComments(html: string, marker: RegExp): string[] {
  const parts: string[] = [];
  const open: { name: string; tag: string }[] = [];
  let reopened = '';
  let room = MOST_REOPENED * html.length;
  let copied = 0;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onopentag: (name) => open.push({ name, tag: html.slice(parser.startIndex, parser.endIndex + 1) }),
    onclosetag: () => open.pop(),
    oncomment(comment) {
      if (room < 0 || !marker.test(comment)) return;
      const closing = open.map(({ name }) => `</${name}>`).reverse();
      parts.push(reopened + html.slice(copied, parser.startIndex) + closing.join(''));
      reopened = open.map(({ tag }) => tag).join('');
      room -= reopened.length;
      copied = parser.endIndex + 1;
    },
  });
  parser.end(html);
  if (parts.length === 0) return [html];
  // WordPress puts a paragraph around a comment that stands alone, and the cut leaves its two halves empty.
  return [...parts, reopened + html.slice(copied)].map((part) => part.replace(/^<p>\s*<\/p>\s*|<p>\s*<\/p>$/g, ''));
}

/** The first `count` words of `html` as text, followed by `more` if there were others. */
export function trimWords(html: string, count: number, more: string): string {
  const words = stripTags(html).match(/[^\n\r\t ]+/g) ?? [];
  return words.slice(0, count).join(' ') + (words.length > count ? more : '');
}
