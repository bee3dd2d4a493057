import { PURGE_ALL_TAG } from '../../cache/index.ts';

/**
 * Fastly and Cloudflare each allow 16 KB, but nginx refuses a response whose headers pass 4 KB unless told otherwise,
 * and the list goes out twice.
 */
const HEADER_BYTES = 1400;
const ALL = 'all';
/** Stands for the tags that did not fit, and so is part of every purge. */
const OVERFLOW = 'overflow';

function toKey(tag: string): string {
  if (tag === PURGE_ALL_TAG) return ALL;
  return /^[\w:/-]*$/.test(tag) ? tag : tag.replace(/[^\w:/.=?-]+/g, percentEncode);
}

function percentEncode(text: string): string {
  return [...Buffer.from(text)].map((byte) => `%${byte.toString(16)}`).join('');
}

/** A page's tags as keys that fit in a header. */
export function surrogateKeys(tags: readonly string[]): string[] {
  const keys = [ALL];
  let room = HEADER_BYTES - ALL.length - OVERFLOW.length - 1;
  for (const key of tags.map(toKey)) {
    room -= key.length + 1;
    if (room < 0 || key.length > 1024) return [...keys, OVERFLOW];
    keys.push(key);
  }
  return keys;
}

/** The keys that a CDN must drop for a purge of these tags. */
export function surrogateKeysToPurge(tags: readonly string[]): string[] {
  return tags.includes(PURGE_ALL_TAG) ? [ALL] : [...new Set(tags.map(toKey)), OVERFLOW];
}
