import { type HeadTag, readHeadTags, withoutHeadTags } from '../../../html/index.ts';
import type { CurrentPage, SourceHead } from '../../../wordpress/index.ts';

/** Head tags that a page may have only once, however many plugins print them. */
const UNIQUE_TAG =
  /^(?:title|description|link:canonical|og:(?:title|description|url|type|site_name|locale)|twitter:card)$/;

/** Removes repeated tags from a head, and those that `isUnwanted` selects. */
export function cleanHead(html: string, isUnwanted = (_key: string) => false): Pick<SourceHead, 'html' | 'tags'> {
  const all = readHeadTags(html);
  const seen = new Set<string>();
  const removed = new Set<HeadTag>();
  for (const tag of all) {
    if (isUnwanted(tag.key) || (UNIQUE_TAG.test(tag.key) && seen.has(tag.key))) removed.add(tag);
    seen.add(tag.key);
  }
  return { html: withoutHeadTags(html, [...removed]), tags: all.filter((tag) => !removed.has(tag)) };
}

/**
 * The content of WordPress's robots meta tag if no plugin changes it.
 * @param isDiscouraged Whether "Discourage search engines" is ticked.
 */
export function defaultRobots({ query, url }: CurrentPage, isDiscouraged: boolean): string {
  if (isDiscouraged) return 'noindex, nofollow';
  const isDuplicate = query.flags.includes('search') || new URLSearchParams(url.search).has('replytocom');
  return `${isDuplicate ? 'noindex, follow, ' : ''}max-image-preview:large`;
}
