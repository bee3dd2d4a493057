import { type Call, needsPlugin, wp } from '../support/call.ts';
import type { Ids } from '../support/site.ts';

const choosing = ({ post }: Ids) => [
  { numberposts: 2, offset: 3 },
  { posts_per_page: 3, paged: 2 },
  { numberposts: 0 },
  { nopaging: true, post_type: 'trail', post_status: 'publish' },
  { post_type: ['page', 'trail'], offset: 10 },
  { post_type: 'any', numberposts: 8 },
  { post_type: 'attachment', post_mime_type: 'image', orderby: 'ID' },
  { post_type: 'attachment', post_mime_type: 'application/pdf' },
  { post_type: 'attachment', post_parent: post['how-to-read-contour-lines'] },
  { p: post.classic },
  { page_id: post.about, post_type: 'page' },
  { name: '山の地図' },
  { include: [post.classic, post['1984'], post['where-the-hut-key-is-kept']] },
  { exclude: `${post['a-year-in-four-walks']}` },
  { post__in: [post['1984'], post.classic, post['2022']], orderby: 'post__in' },
  { post__not_in: [post['a-year-in-four-walks']], numberposts: 2 },
  { post_name__in: ['classic', '1984', 'untitled'], orderby: 'post_name__in' },
  { post_type: 'page', post_parent: 0 },
  { post_type: 'page', post_parent__in: [post.guides, post.packing] },
  { post_type: 'page', post_parent__not_in: [0] },
  { author: 1 },
  { author: '-1' },
  { author_name: 'field-desk' },
  { author__in: [1], numberposts: 2 },
  { author__not_in: [2] },
  { s: 'map -compass' },
  { s: 'map', orderby: 'relevance' },
];

const byTerms = ({ post, term }: Ids) => [
  { category: term.maps },
  { cat: `${term.walks},-${term.hills}` },
  { category_name: 'kit,coast' },
  { category_name: 'maps+navigation' },
  { category_name: 'walks+hills', offset: 1, exclude: [post['a-year-in-four-walks']] },
  { category_name: 'kit', cat: term.реки },
  { category__in: [term.walks] },
  { category__not_in: [term.walks, term.hills] },
  { category__and: [term.hills, term.winter] },
  { tag: 'dawn+weather' },
  { tag: 'nothing' },
  { tag_id: term.compass },
  { tag__in: [term.dawn, term.compass], tag__not_in: [term.weather] },
  { tag__and: [term.weather, term.beginners] },
  { tag_slug__in: ['dawn', 'nothing'] },
  { tag_slug__and: ['dawn', 'nothing'] },
  { post_type: 'trail', region: 'lowlands' },
  { tax_query: [{ taxonomy: 'category', field: 'name', terms: ['Bits & bobs', 'Coast'] }] },
  { tax_query: [{ taxonomy: 'category', terms: term.walks, include_children: false }] },
  { tax_query: [{ taxonomy: 'category', field: 'slug', terms: 'walks', operator: 'NOT IN' }] },
  { tax_query: [{ taxonomy: 'category', terms: [term.maps, term.navigation], operator: 'AND' }] },
  { post_type: 'any', tax_query: [{ taxonomy: 'region', field: 'slug', terms: 'high-moor' }] },
  ...['AND', 'OR'].map((relation) => ({
    tax_query: {
      relation,
      0: { taxonomy: 'category', field: 'slug', terms: 'kit' },
      1: { taxonomy: 'post_tag', terms: [term.sketching] },
    },
  })),
];

const byDates = [
  { year: 2023 },
  { year: 2024, monthnum: 5, day: 11 },
  { date_query: [{ year: 2024, month: 5 }] },
  { date_query: [{ after: '2024-05-11', before: '2024-07-13' }] },
  { date_query: [{ after: '2024-05-11', before: '2024-07-13', inclusive: true }] },
  { date_query: { after: '2022', before: '2023-07-01 12:00', inclusive: true } },
  { date_query: [{ before: '2023-07-01 12:00:00' }] },
  { date_query: [{ after: { year: 2025, month: 10 } }, { before: { year: 2025, month: 12, day: 6 } }] },
  { date_query: [{ column: 'post_modified', before: '2023-06' }] },
];

const sorting = [
  { orderby: 'title', order: 'ASC', category_name: 'walks' },
  { orderby: 'name', order: 'asc' },
  { orderby: 'modified' },
  { orderby: 'ID' },
  { orderby: 'author date', order: 'ASC', offset: 8 },
  { post_type: 'page', orderby: 'menu_order title', order: 'ASC', numberposts: 8 },
  { post_type: 'page', orderby: { parent: 'DESC', date: 'ASC' }, numberposts: 8 },
  { orderby: { author: 'DESC', title: 'ASC' } },
  { post_type: 'trail', orderby: 'menu_order date' },
];

const long = [
  { post_type: 'waypoint', numberposts: -1 },
  { post_type: 'waypoint', numberposts: 102, offset: 2 },
  { post_type: 'waypoint', include: Array.from({ length: 103 }, (_, at) => 1001 + at), order: 'ASC' },
];

const pages = ({ post }: Ids) => [
  { child_of: post.guides, sort_column: 'menu_order, ID' },
  { parent: post.guides, sort_order: 'DESC' },
  { parent: 0, sort_column: 'post_date', number: 3, offset: 1 },
  { hierarchical: false, sort_column: 'ID' },
  { include: [post.packing, post.about], exclude: [post.about] },
  { exclude: [post.guides], sort_column: 'ID' },
  { exclude_tree: [post['map-reading']], authors: '1', post_status: 'publish', sort_column: 'ID' },
  { post_type: 'waypoint', number: 2, sort_column: 'post_name' },
];

const pageLists = ({ post }: Ids) => [
  // For one level only the top pages are read, so none is marked as having children.
  { depth: 1, title_li: 'Top', exclude: `${post['map-reading']},${post.packing}` },
  { depth: 2, title_li: '', link_before: '<span>', link_after: '</span>' },
  { depth: -1, sort_column: 'ID', sort_order: 'DESC' },
  { child_of: post.guides },
  { child_of: post.guides, depth: 1 },
  { exclude: `${post.guides}` },
  { include: [post.packing, post['grid-references']] },
  'title_li=&depth=2&echo=0',
];

/** Calls that find posts and pages. */
export const postCalls = (id: Ids): Call[] => [
  wp.get_posts(),
  wp.get_posts('numberposts=2&order=ASC'),
  ...[...choosing(id), ...byTerms(id), ...byDates, ...sorting, ...long].map((args) =>
    wp.get_posts({ ...args, fields: 'ids' }),
  ),
  needsPlugin(wp.get_posts({ post_type: 'trail', meta_key: 'distance', orderby: 'meta_value_num', fields: 'ids' })),
  wp.get_pages(),
  ...pages(id).map((args) => wp.get_pages(args)),
  ...pageLists(id).map((args) => wp.wp_list_pages(args)),
  wp.wp_page_menu({ container: 'nav', menu_class: 'pages', menu_id: 'top', show_home: 'Start', depth: 2 }),
  wp.get_page_by_path('guides/packing/checklist'),
  wp.get_page_by_path('/о-нас/'),
  wp.get_page_by_path('checklist'),
  wp.get_page_by_path('raven-edge', 'OBJECT', ['post', 'trail']),
  wp.get_post(id.post['raven-edge']),
  wp.get_post(99_999),
  wp.get_the_title(id.post.about),
  wp.get_permalink(id.post.classic),
  wp.get_permalink(99_999),
  wp.get_the_date('c', id.post.classic),
  wp.get_the_excerpt(id.post['a-long-one']),
  wp.get_post_class('', id.post['raven-edge']),
  wp.get_post_field('menu_order', id.post.about),
  wp.get_post_ancestors(id.post['grid-references']),
  wp.get_ancestors(id.post['grid-references'], 'page'),
  wp.get_post_meta(id.post['raven-edge'], 'distance', true),
  wp.get_post_meta(id.post['a-long-one'], 'companion'),
  // REST shows several values of one key just as it shows one value that is a list.
  needsPlugin(wp.get_post_meta(id.post['a-long-one'], 'companion', true)),
  wp.get_post_meta(id.post.classic, 'companion'),
  wp.get_post_meta(id.post.classic, 'companion', true),
  ...['post', 'page', 'trail', 'nothing'].map((type) => wp.get_post_type_object(type)),
  ...['post', 'trail', 'waypoint'].map((type) => wp.get_post_type_archive_link(type)),
];
