import { stripTags, toPlainText } from '../../html/index.ts';
import { publicUrlOf } from '../../links/index.ts';
import { absint, pagedPath, postFormatPath } from '../../query/index.ts';
import { datePath, findType, type PostRecord, pathBelowHome } from '../../records/index.ts';
import { addQueryParam, memoizeByString } from '../../support/index.ts';
import { pageContextOf } from '../current-post.ts';
import type { Facade } from '../facade.ts';

const MAX_DESCRIPTION_LENGTH = 160;

/** Makes a frontend link absolute, if the frontend's public URL is known. */
export function toAbsoluteUrl(wp: Facade, link: string): string {
  return link.startsWith('/') ? publicUrlOf(pageContextOf(wp).site) + link : link;
}

/** The URL under which search engines should list this page. */
export function canonicalUrl(wp: Facade): string | undefined {
  const { site, query } = pageContextOf(wp);
  if (wp.is_404()) return undefined;
  if (wp.is_singular()) return toAbsoluteUrl(wp, wp.wp_get_canonical_url(pageContextOf(wp).posts[0]) || '/');
  const first = firstPagePath(wp);
  if (!first) return toAbsoluteUrl(wp, pageContextOf(wp).url.path);
  const page = absint(query.vars.paged);
  return toAbsoluteUrl(
    wp,
    wp.is_search() && page > 1 ? addQueryParam(first, `paged=${page}`) : pagedPath(site, first, page),
  );
}

/** The path of a list's first page. Undefined for a theme's route, and for a list of several terms. */
export function firstPagePath(wp: Facade): string | undefined {
  const { site, query } = pageContextOf(wp);
  const { queried, vars } = query;
  if (wp.is_search()) return `/?${new URLSearchParams({ s: vars.s ?? '' })}`;
  if (Object.values(vars).some((value) => /[,+ ]/.test(value ?? ''))) return undefined;
  if (queried?.kind === 'type') return findType(site, queried.name)?.archive;
  if (queried?.record.link) return pathBelowHome(site, queried.record.link);
  if (vars.post_format) return postFormatPath(site, vars.post_format.replace('post-format-', ''));
  if (!wp.is_date()) return wp.is_home() ? '/' : undefined;
  const { m = '', year = m.slice(0, 4), monthnum = m.slice(4, 6), day = m.slice(6, 8) } = vars;
  return absint(year) ? datePath(site.permalinks, absint(year), absint(monthnum), absint(day)) : undefined;
}

/** A sentence or two of plain text: the excerpt, the archive's description, or else the site's tagline. */
export function metaDescription(wp: Facade): string {
  const { site, query } = pageContextOf(wp);
  const queried = query.queried?.kind === 'post' ? query.queried.record : undefined;
  const post = wp.is_singular() ? query.posts[0] : queried;
  const describe = (shown: PostRecord) =>
    shown.isProtected ? '' : pageContextOf(wp).templateTags.description(shown, pageContextOf(wp));
  const specific = !wp.is_404() && (post ? describe(post) : String(wp.get_the_archive_description()));
  // The first words of a front page seldom describe the site.
  const prefersTagline = wp.is_front_page() && !post?.hasExcerpt;
  const candidates = [prefersTagline && site.description, specific, site.description].map((html) =>
    toSingleLineText(html || ''),
  );
  return shorten(candidates.find(Boolean) ?? '');
}

export const toSingleLineText = memoizeByString((html) =>
  toPlainText(stripTags(html, ' ')).replace(/\s+/g, ' ').trim(),
);

function shorten(text: string): string {
  const characters = [...text.replace(/ ?\[…\]$/, '…')];
  if (characters.length <= MAX_DESCRIPTION_LENGTH) return characters.join('');
  // Cut at a word boundary. Text in a language without spaces is cut anywhere.
  const start = characters.slice(0, MAX_DESCRIPTION_LENGTH - 1).join('');
  return `${start.replace(/ \S{0,30}$/, '')}…`;
}
