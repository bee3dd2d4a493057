import type { Demo } from '../../demo/index.ts';
import { type Ids, runFixture, type Url } from './support/index.ts';

/** REST does not show an author who has published nothing, nor a format as a term. */
const HIDDEN_AUTHOR = ['get_queried_object', 'wp_get_document_title', 'get_the_archive_title'];
const HIDDEN_TERM = ['get_queried_object', 'get_queried_object_id', 'template_hierarchy'];
/** Nor does it give a custom taxonomy's name in the singular. */
const HIDDEN_LABEL = ['get_the_archive_title'];

/**
 * Addresses to compare, spelled for the site's present permalink structure.
 * `sample` has those that depend most on the structure, and `others` the rest.
 */
export async function urlsOf(wordpress: Demo, id: Ids): Promise<{ sample: Url[]; others: Url[] }> {
  const link = await runFixture<Record<string, string>>(wordpress, 'links.php');
  const isPlain = link.post.includes('?');
  const [root, slash] = [link.post.startsWith('/index.php') ? '/index.php' : '', link.post.endsWith('/') ? '/' : ''];
  const withQuery = (url: string, query: string) => url + (url.includes('?') ? '&' : '?') + query;
  const below = (url: string, path: string) => `${url === '/' ? root : url.replace(/\/$/, '')}/${path}${slash}`;
  const paged = (url: string, n: number) => (isPlain ? withQuery(url, `paged=${n}`) : below(url, `page/${n}`));
  const part = (url: string, n: number) => (isPlain ? withQuery(url, `page=${n}`) : below(url, String(n)));
  const otherSlash = (url: string) => (url.endsWith('/') ? url.slice(0, -1) : `${url}/`);

  const sample = [
    '/',
    paged(link.blog, 2),
    link.post,
    part(link.parts, 2),
    link.numeric,
    link.nested,
    link.attached,
    link.trails,
    link.subcategory,
    link.tag,
    link.author,
    link.month,
    otherSlash(link.page),
    link.renamed.replace('taking-a-bearing', 'compass-basics'),
    below('/', 'nothing-here'),
  ];

  if (link.blog !== '/') {
    const front = [below('/', 'home'), `/?page_id=${id.post.home}`, paged('/', 2)];
    sample.push(...front, link.blog, part(link.blog, 2), paged(link.blog, 99), `/?page_id=${id.post.journal}`);
  }

  const singular = [
    link.sticky,
    link.protected,
    link.japanese,
    link.likeYear,
    link.trail,
    link.unattached,
    link.page,
    link.namesake,
    link.russianPage,
    link.wide,
    part(link.pageInParts, 2),
    part(link.parts, 1),
    part(link.parts, 4),
    part(link.post, 2),
    paged(link.page, 2),
  ];
  const lists = [
    link.blog,
    paged(link.blog, 1),
    paged(link.blog, 99),
    paged(link.trails, 2),
    link.category,
    paged(link.category, 2),
    paged(link.category, 9),
    link.emptyCategory,
    link.russianCategory,
    link.tag.replace('weather', 'weather+dawn'),
    link.tag.replace('weather', 'sketching,dawn'),
    link.numericTag,
    link.tag.replace('weather', 'nothing,dawn'),
    link.category.replace('walks', 'walks+hills'),
    ...[link.region, link.subregion].map((path) => ({ path, needsPlugin: HIDDEN_LABEL })),
    link.year,
    link.day,
    link.emptyMonth,
    paged(link.author, 2),
    { path: link.format, needsPlugin: HIDDEN_TERM },
    { path: link.idleAuthor, needsPlugin: isPlain ? [...HIDDEN_AUTHOR, 'template_hierarchy'] : HIDDEN_AUTHOR },
  ];
  const searches = [link.search, '/?s=ridge', '/?s=', '/?s=zzz', '/?s=the&paged=2', '/?s=ridge&post_type=trail'];
  const queries = [
    `/?p=${id.post.classic}`,
    `/?p=${id.post.about}`,
    `/?p=${id.post['raven-edge']}`,
    '/?p=99999',
    `/?page_id=${id.post.packing}`,
    '/?pagename=guides/packing',
    '/?name=classic',
    '/?post_type=trail',
    `/?attachment_id=${id.post['blue-hour']}`,
    `/?cat=${id.term.maps}`,
    `/?cat=${id.term.kit},${id.term.coast}`,
    `/?cat=-${id.term.walks}`,
    '/?tag=dawn',
    '/?author=2',
    '/?m=202405',
    '/?orderby=title&order=asc',
    withQuery(link.year, `cat=${id.term.maps}`),
    withQuery(link.post, 'unknown=1'),
    { path: '/?taxonomy=region&term=lowlands', needsPlugin: HIDDEN_LABEL },
  ];
  const misspelled = [
    link.page.replace('about', 'About'),
    link.post.replace('how-to', 'HOW-TO'),
    link.tag.replace('wea', 'WEA'),
    link.nested.replace('map-reading/', ''),
    link.subcategory.replace('walks/hills', 'maps'),
    link.post.replace('-lines', ''),
    link.category.replace('walks', 'nothing'),
    link.month.replace('05', '13'),
  ];
  const unpublished = [
    ...['notes-towards-a-river-walk', 'plans-for-next-year'].map((slug) => `/?p=${id.post[slug]}`),
    link.post.replace('how-to-read-contour-lines', 'where-the-hut-key-is-kept'),
    `/?page_id=${id.post.unfinished}`,
    // PHP keeps a private page as the queried object of its 404, for any theme to print.
    { path: below('/', 'secret-page'), except: ['get_queried_object', 'get_queried_object_id'] },
  ];
  return { sample, others: [...singular, ...lists, ...searches, ...queries, ...misspelled, ...unpublished] };
}
