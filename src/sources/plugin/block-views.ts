import { DepthLimitedParser } from '../../html/index.ts';
import type { Awaitable } from '../../support/index.ts';
import type { BlockRenderer } from '../../wordpress/index.ts';

interface Block {
  name: string;
  attributes: object;
  parts: (string | Block)[];
}

const OPENING = 'wp-node:';
const CLOSING = '/wp-node';
/** A block's markup is read again for each block around it, so deeper ones stay as WordPress rendered them. */
const DEEPEST = 32;

/** Hands each block that the plugin has marked to its view, innermost first. The content itself is only ever data. */
export function renderBlocks(html: string, renderBlock: BlockRenderer): Awaitable<string> {
  if (!html.includes(`<!--${OPENING}`)) return html;
  const join = async (parts: Block['parts']) =>
    (await Promise.all(parts.map((part) => (typeof part === 'string' ? part : render(part))))).join('');
  const render = async ({ name, attributes, parts }: Block): Promise<string> => {
    const own = await join(parts);
    return (await renderBlock({ name, attributes, html: own, content: insideOuterElement(own) })) ?? own;
  };
  return join(parse(html));
}

function parse(html: string): Block['parts'] {
  const root: Block['parts'] = [];
  const open = [root];
  let copied = 0;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    oncomment(comment) {
      const block = comment.startsWith(OPENING) ? readMark(comment.slice(OPENING.length)) : undefined;
      if (!block && (comment !== CLOSING || open.length === 1)) return;
      const parts = open.at(-1) ?? root;
      parts.push(html.slice(copied, parser.startIndex));
      copied = parser.endIndex + 1;
      if (!block) open.pop();
      else if (open.length > DEEPEST) open.push(parts);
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

/** An author can type such a comment too, so it may hold anything. */
function readMark(encoded: string): Block | undefined {
  try {
    const [name, attributes] = JSON.parse(Buffer.from(encoded, 'base64').toString());
    return /^[\w-]+\/[\w-]+$/.test(name) ? { name: String(name), attributes, parts: [] } : undefined;
  } catch {
    return undefined;
  }
}

/** What a block's one outer element holds, or all of it where it has no such element. */
function insideOuterElement(html: string): string {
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
