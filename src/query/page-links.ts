import { splitAtComments } from '../html/index.ts';
import { buildPath, indexPhpPrefix, type PostRecord, type Site } from '../records/index.ts';
import { addQueryParam } from '../support/index.ts';
import { absint, type MainQuery } from './main-query.ts';

/** The path of page number `page` of a list. */
export function pagedPath({ permalinks }: Site, path: string, page: number): string {
  if (page < 2) return path;
  if (!permalinks.structure) return addQueryParam(path, `paged=${page}`);
  return buildPath(permalinks, path === '/' ? indexPhpPrefix(permalinks) : path, 'page', page);
}

export function splitAtNextPage(content: string): string[] {
  if (!content.includes('<!--nextpage-->')) return [content];
  const parts = splitAtComments(content, /^nextpage$/);
  return parts[0]?.trim() === '' ? parts.slice(1) : parts;
}

/** The URL of one of a post's `<!--nextpage-->` parts. */
export function postPartLink(site: Site, post: PostRecord, part: number, isFront = post.id === site.frontPage): string {
  if (part < 2) return post.link;
  if (!site.permalinks.structure) return addQueryParam(post.link, `page=${part}`);
  const segments = isFront ? ['page', part] : [part];
  return post.link.replace(/\/$/, '') + buildPath(site.permalinks, ...segments);
}

export function postFormatPath({ permalinks }: Site, format: string): string {
  return permalinks.structure ? buildPath(permalinks, permalinks.front, 'type', format) : `/?post_format=${format}`;
}

/** Which of a post's `count` parts this page shows, and whether it shows what follows `<!--more-->`. */
export function currentPostPart({ vars, flags, posts }: MainQuery, post: PostRecord, count: number) {
  const part = Math.min(absint(vars.page) || 1, count);
  return { part, whole: part > 1 || (flags.includes('singular') && posts[0]?.id === post.id) };
}
