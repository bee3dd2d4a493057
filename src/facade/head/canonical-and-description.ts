import { stripTags, toPlainText } from '../../html/index.ts';
import { publicAddress } from '../../links/index.ts';
import { formatPath, numberOf, pagePath } from '../../query/index.ts';
import { datePath, findType, type PostRecord, pathOf } from '../../records/index.ts';
import { memoized, withParameter } from '../../support/index.ts';
import { pageOf } from '../current-post.ts';
import type { Facade } from '../facade.ts';

const LONGEST_DESCRIPTION = 160;

/** A link on the frontend as a whole address, if the frontend's own is known. */
export function toPublic(wp: Facade, link: string): string {
  return link.startsWith('/') ? publicAddress(pageOf(wp).site) + link : link;
}

/** The one address under which this page should be listed. */
export function canonicalOf(wp: Facade): string | undefined {
  const { site, query } = pageOf(wp);
  if (wp.is_404()) return undefined;
  if (wp.is_singular()) return toPublic(wp, wp.wp_get_canonical_url(pageOf(wp).posts[0]) || '/');
  const first = firstPageOf(wp);
  if (!first) return toPublic(wp, pageOf(wp).address.path);
  const page = numberOf(query.vars.paged);
  return toPublic(wp, wp.is_search() && page > 1 ? withParameter(first, `paged=${page}`) : pagePath(site, first, page));
}

/** The path of a list's first page. A theme's route has none, nor has a list of several terms. */
export function firstPageOf(wp: Facade): string | undefined {
  const { site, query } = pageOf(wp);
  const { queried, vars } = query;
  if (wp.is_search()) return `/?${new URLSearchParams({ s: vars.s ?? '' })}`;
  if (Object.values(vars).some((value) => /[,+ ]/.test(value ?? ''))) return undefined;
  if (queried?.kind === 'type') return findType(site, queried.name)?.archive;
  if (queried?.record.link) return pathOf(site, queried.record.link);
  if (vars.post_format) return formatPath(site, vars.post_format.replace('post-format-', ''));
  if (!wp.is_date()) return wp.is_home() ? '/' : undefined;
  const { m = '', year = m.slice(0, 4), monthnum = m.slice(4, 6), day = m.slice(6, 8) } = vars;
  return numberOf(year) ? datePath(site.permalinks, numberOf(year), numberOf(monthnum), numberOf(day)) : undefined;
}

/** A sentence or two of plain text: the excerpt, the archive's description, or else the site's tagline. */
export function descriptionOf(wp: Facade): string {
  const { site, query } = pageOf(wp);
  const queried = query.queried?.kind === 'post' ? query.queried.record : undefined;
  const post = wp.is_singular() ? query.posts[0] : queried;
  const describe = (shown: PostRecord) =>
    shown.isProtected ? '' : pageOf(wp).templateTags.description(shown, pageOf(wp));
  const own = !wp.is_404() && (post ? describe(post) : String(wp.get_the_archive_description()));
  // A front page's opening words are seldom about the site.
  const prefersTagline = wp.is_front_page() && !post?.hasExcerpt;
  const candidates = [prefersTagline && site.description, own, site.description].map((html) => toLine(html || ''));
  return shorten(candidates.find(Boolean) ?? '');
}

export const toLine = memoized((html) => toPlainText(stripTags(html, ' ')).replace(/\s+/g, ' ').trim());

function shorten(text: string): string {
  const letters = [...text.replace(/ ?\[…\]$/, '…')];
  if (letters.length <= LONGEST_DESCRIPTION) return letters.join('');
  // Scripts without spaces are cut anywhere.
  const start = letters.slice(0, LONGEST_DESCRIPTION - 1).join('');
  return `${start.replace(/ \S{0,30}$/, '')}…`;
}
