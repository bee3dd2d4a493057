import { hash } from 'node:crypto';
import { PURGE_ALL_TAG } from '../../cache/index.ts';
import { isOptionOrTableTag } from '../../invalidation/index.ts';
import { memoizeByString } from '../../support/index.ts';

/** Fastly and Cloudflare allow 16 KB, but the keys are sent in two headers, and nginx allows 4 KB for all headers. */
const MAX_HEADER_BYTES = 1400;
const MAX_KEY_BYTES = 1024;
const ALL = 'all';
/** Replaces the cache tags that did not fit in the header, so every purge includes it. */
const OVERFLOW = 'overflow';

/** Varnish allows 8 KB for a header, and escaping the keys for a pattern can triple their length. */
const MAX_BATCH_BYTES = 2500;
/** Cloudflare's limit for one request. */
const MAX_BATCH_KEYS = 100;

const toKey = memoizeByString((tag) => {
  if (tag === PURGE_ALL_TAG) return ALL;
  if (isOptionOrTableTag(tag)) return `wp:${hash('sha1', tag).slice(0, 8)}`;
  return /^[\w:/-]*$/.test(tag) ? tag : tag.replace(/[^\w:/.=?-]+/g, percentEncode);
});

function percentEncode(text: string): string {
  return [...Buffer.from(text)].map((byte) => `%${byte.toString(16)}`).join('');
}

/**
 * Converts a page's cache tags to surrogate keys that fit in a header.
 * @param maxBytes The room that the response's other headers leave for each of the two headers.
 */
export function surrogateKeys(tags: readonly string[], maxBytes: number): string[] {
  const keys = [ALL];
  let bytesLeft = Math.min(maxBytes, MAX_HEADER_BYTES) - ALL.length - OVERFLOW.length - 1;
  for (const key of tags.map(toKey)) {
    bytesLeft -= key.length + 1;
    if (bytesLeft < 0 || key.length > MAX_KEY_BYTES) return [...keys, OVERFLOW];
    keys.push(key);
  }
  return keys;
}

/** The surrogate keys that a CDN must purge for these cache tags, in batches that fit in one request each. */
export function surrogateKeyBatches(tags: readonly string[]): string[][] {
  if (tags.includes(PURGE_ALL_TAG)) return [[ALL]];
  const keys = new Set([...tags.map(toKey).filter((key) => key.length <= MAX_KEY_BYTES), OVERFLOW]);
  const batches: string[][] = [];
  let batch: string[] = [];
  let bytes = 0;
  for (const key of keys) {
    if (batch.length === MAX_BATCH_KEYS || bytes + key.length > MAX_BATCH_BYTES) {
      batches.push(batch);
      [batch, bytes] = [[], 0];
    }
    batch.push(key);
    bytes += key.length + 1;
  }
  return [...batches, batch];
}
