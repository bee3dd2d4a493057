import { DepthLimitedParser } from '../../html/index.ts';
import type { Awaitable } from '../../support/index.ts';
import type { BlockRenderer } from '../../wordpress/index.ts';

interface Block {
  name: string;
  attributes: object;
  fields?: Record<string, unknown>;
  parts: (string | Block)[];
}

const OPENING_MARKER = 'wp-node:';
const CLOSING_MARKER = '/wp-node';
/** A block's markup is parsed again for each enclosing block, so deeper blocks keep WordPress's markup. */
const MAX_DEPTH = 32;

/** Renders each block that the plugin marked with its view, innermost first. The content is never run as a template. */
export function renderBlocks(html: string, renderBlock: BlockRenderer): Awaitable<string> {
  if (!html.includes(`<!--${OPENING_MARKER}`)) return html;
  const join = async (parts: Block['parts']) =>
    (await Promise.all(parts.map((part) => (typeof part === 'string' ? part : render(part))))).join('');
  const render = async ({ name, attributes, fields, parts }: Block): Promise<string> => {
    const markup = await join(parts);
    return (await renderBlock({ name, attributes, fields, html: markup, content: innerHtml(markup) })) ?? markup;
  };
  return join(parse(html));
}

function parse(html: string): Block['parts'] {
  const root: Block['parts'] = [];
  const open = [root];
  let copied = 0;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    oncomment(comment) {
      // The parser also reports `<!…>` and `</ …>` as comments, in which the plugin does not look for forged markers.
      const isMarker = html.startsWith(`<!--${OPENING_MARKER}`, parser.startIndex);
      const block = isMarker ? parseMarker(comment.slice(OPENING_MARKER.length)) : undefined;
      if (!block && (comment !== CLOSING_MARKER || open.length === 1)) return;
      const parts = open.at(-1) ?? root;
      parts.push(html.slice(copied, parser.startIndex));
      copied = parser.endIndex + 1;
      if (!block) open.pop();
      else if (open.length > MAX_DEPTH) open.push(parts);
      else {
        parts.push(block);
        open.push(block.parts);
      }
    },
  });
  parser.end(html);
  open.at(-1)?.push(html.slice(copied));
  return root;
}

/** Plugin 0.1.0 lets through a marker that an author has typed, so its content may be anything. */
function parseMarker(encoded: string): Block | undefined {
  try {
    const [name, attributes, fields] = JSON.parse(Buffer.from(encoded, 'base64').toString());
    return /^[\w-]+\/[\w-]+$/.test(name)
      ? { name: String(name), attributes, fields: fields instanceof Object ? fields : undefined, parts: [] }
      : undefined;
  } catch {
    return undefined;
  }
}

/** The content of a block's single outer element, or the whole block if it has no such element. */
function innerHtml(html: string): string {
  const spans: [start: number, end: number][] = [];
  let depth = 0;
  let start = 0;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onopentag() {
      if (depth++ === 0) start = parser.endIndex + 1;
    },
    onclosetag() {
      if (--depth === 0) spans.push([start, Math.max(start, parser.startIndex)]);
    },
  });
  parser.end(html);
  const [only] = spans;
  return only && spans.length === 1 && /^\s*<.*>\s*$/s.test(html) ? html.slice(...only) : html;
}
