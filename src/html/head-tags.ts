import { DepthLimitedParser } from './depth-limited-parser.ts';
import { findElements } from './elements.ts';

/** A `<title>`, `<meta>` or `<link>`, and where it is in the markup. */
export interface HeadTag {
  /** `title`, a meta tag's name or property, or `link:` and a link's relation. */
  key: string;
  /** Its text, content or URL. */
  value: string;
  start: number;
  end: number;
}

export function readHeadTags(html: string): HeadTag[] {
  const found: HeadTag[] = [];
  let title: HeadTag | undefined;
  let insideSvg = 0;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onopentag(element, { name, property, content = '', rel = '', href = '' }) {
      if (element === 'svg') insideSvg += 1;
      if (insideSvg) return;
      const position = { start: parser.startIndex, end: parser.endIndex + 1 };
      if (element === 'meta') found.push({ key: (property ?? name ?? '').toLowerCase(), value: content, ...position });
      if (element === 'link') found.push({ key: `link:${rel.toLowerCase()}`, value: href, ...position });
      if (element === 'title') title = { key: 'title', value: '', ...position };
    },
    ontext(text) {
      if (title) title.value += text;
    },
    onclosetag(element) {
      if (element === 'svg') insideSvg -= 1;
      if (element !== 'title' || !title) return;
      found.push({ ...title, end: parser.endIndex + 1 });
      title = undefined;
    },
  });
  parser.end(html);
  return found;
}

/** `tags` must be in document order. */
export function withoutHeadTags(html: string, tags: HeadTag[]): string {
  const kept = tags.map(({ start }, at) => html.slice(tags[at - 1]?.end ?? 0, start));
  return kept.join('') + html.slice(tags.at(-1)?.end ?? 0);
}

/** The `<link hreflang>` elements that name a language. */
export function readAlternateLinks(html: string): { hreflang: string; url: string }[] {
  const links = findElements(
    html,
    (name, { hreflang }) => name === 'link' && Boolean(hreflang) && hreflang !== 'x-default',
  );
  return links.map(({ attributes: { hreflang = '', href = '' } }) => ({ hreflang, url: href }));
}
