import { LRUCache } from 'lru-cache';
import type { EncodedBody } from '../html/index.ts';
import { haveSameItems } from '../support/index.ts';

interface EncodedPage {
  inputs: readonly unknown[];
  body: EncodedBody;
}

const MAX_PAGES = 64;
const MAX_BYTES = 2 ** 23;

const recentDigests = new LRUCache<string, true>({ max: MAX_PAGES });
const pagesByHtml = new LRUCache<string, EncodedPage>({
  max: MAX_PAGES,
  maxSize: MAX_BYTES,
  // The second body's length is for the compressed copies.
  sizeCalculation: ({ body }, html) => 2 * html.length + 2 * body.bytes.length + 1,
});

/**
 * A page that is rendered for each visitor often has the same HTML for many of them, and so the same bytes.
 * A page is kept once it has come twice, so that one which is new each time, or is cached, takes no memory here.
 * @param inputs All that `encode` reads besides the HTML.
 */
export function encodeUnlessRepeated(html: string, inputs: readonly unknown[], encode: () => EncodedBody): EncodedBody {
  const known = pagesByHtml.get(html);
  if (known && haveSameItems(known.inputs, inputs)) return known.body;
  const body = encode();
  if (recentDigests.has(body.digest)) pagesByHtml.set(html, { inputs, body });
  recentDigests.set(body.digest, true);
  return body;
}
