import { PURGE_ALL_TAG } from '../../cache/index.ts';

/**
 * Fastly and Cloudflare allow 16 KB, but by default nginx rejects a response with more than 4 KB of headers,
 * and the keys are sent in two headers.
 */
const MAX_HEADER_BYTES = 1400;
const ALL = 'all';
/** Replaces the cache tags that did not fit in the header, so every purge includes it. */
const OVERFLOW = 'overflow';

function toKey(tag: string): string {
  if (tag === PURGE_ALL_TAG) return ALL;
  return /^[\w:/-]*$/.test(tag) ? tag : tag.replace(/[^\w:/.=?-]+/g, percentEncode);
}

function percentEncode(text: string): string {
  return [...Buffer.from(text)].map((byte) => `%${byte.toString(16)}`).join('');
}

/** Converts a page's cache tags to surrogate keys that fit in a header. */
export function surrogateKeys(tags: readonly string[]): string[] {
  const keys = [ALL];
  let bytesLeft = MAX_HEADER_BYTES - ALL.length - OVERFLOW.length - 1;
  for (const key of tags.map(toKey)) {
    bytesLeft -= key.length + 1;
    if (bytesLeft < 0 || key.length > 1024) return [...keys, OVERFLOW];
    keys.push(key);
  }
  return keys;
}

/** The surrogate keys that a CDN must purge for these cache tags. */
export function surrogateKeysToPurge(tags: readonly string[]): string[] {
  return tags.includes(PURGE_ALL_TAG) ? [ALL] : [...new Set(tags.map(toKey)), OVERFLOW];
}
