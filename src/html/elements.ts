import { DepthLimitedParser } from './depth-limited-parser.ts';

/** An element, with its place in the HTML that it was read from. */
export interface HtmlElement {
  name: string;
  attributes: Record<string, string>;
  html: string;
  start: number;
  end: number;
  /** The source between the tags. */
  content: string;
}

/** The outermost elements that `matches` accepts, in order. */
export function findElements(
  html: string,
  matches: (name: string, attributes: Record<string, string>) => boolean,
): HtmlElement[] {
  const elements: HtmlElement[] = [];
  let open: (Pick<HtmlElement, 'name' | 'attributes' | 'start'> & { contentStart: number }) | undefined;
  let depth = 0;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onopentag(name, attributes) {
      if (!open && matches(name, attributes))
        open = { name, attributes, start: parser.startIndex, contentStart: parser.endIndex + 1 };
      if (open) depth += 1;
    },
    onclosetag() {
      if (!open || --depth > 0) return;
      const { name, attributes, start, contentStart } = open;
      const end = parser.endIndex + 1;
      const content = html.slice(contentStart, parser.startIndex);
      elements.push({ name, attributes, start, end, html: html.slice(start, end), content });
      open = undefined;
    },
  });
  parser.end(html);
  return elements;
}

export function topLevelElements(html: string): HtmlElement[] {
  return findElements(html, () => true);
}
