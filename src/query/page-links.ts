import { splitAtComments } from '../html/index.ts';
import { type PostRecord, rootOf, type Site, toPath } from '../records/index.ts';
import { withParameter } from '../support/index.ts';
import { type MainQuery, numberOf } from './main-query.ts';

/** The path of a list's later page. */
export function pagePath({ permalinks }: Site, path: string, page: number): string {
  if (page < 2) return path;
  if (!permalinks.structure) return withParameter(path, `paged=${page}`);
  return toPath(permalinks, path === '/' ? rootOf(permalinks) : path, 'page', page);
}

export function partsOf(content: string): string[] {
  if (!content.includes('<!--nextpage-->')) return [content];
  const parts = splitAtComments(content, /^nextpage$/);
  return parts[0]?.trim() === '' ? parts.slice(1) : parts;
}

/** The address of one of a post's `<!--nextpage-->` parts. */
export function partLink(site: Site, post: PostRecord, part: number, isFront = post.id === site.frontPage): string {
  if (part < 2) return post.link;
  if (!site.permalinks.structure) return withParameter(post.link, `page=${part}`);
  const steps = isFront ? ['page', part] : [part];
  return post.link.replace(/\/$/, '') + toPath(site.permalinks, ...steps);
}

export function formatPath({ permalinks }: Site, format: string): string {
  return permalinks.structure ? toPath(permalinks, permalinks.front, 'type', format) : `/?post_format=${format}`;
}

/** Which of a post's `count` parts this page shows, and whether it shows what follows `<!--more-->`. */
export function shownPart({ vars, flags, posts }: MainQuery, post: PostRecord, count: number) {
  const part = Math.min(numberOf(vars.page) || 1, count);
  return { part, whole: part > 1 || (flags.includes('singular') && posts[0]?.id === post.id) };
}
