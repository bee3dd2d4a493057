import { type Call, needsPlugin, wp } from '../support/call.ts';
import type { Ids } from '../support/site.ts';

const conditionals = ({ post, term }: Ids) => [
  wp.is_singular('post'),
  wp.is_singular(['page', 'trail']),
  wp.is_single(post['how-to-read-contour-lines']),
  wp.is_single('How to read contour lines'),
  wp.is_single(['classic', 'raven-edge']),
  wp.is_page(post.panoramas),
  wp.is_page('checklist'),
  wp.is_page('guides/map-reading/checklist'),
  wp.is_page('guides/packing/checklist'),
  wp.is_page(['Journal', 'Home']),
  wp.is_attachment('sea-mist'),
  wp.is_attachment(post['blue-hour']),
  wp.is_page_template('template-wide.php'),
  wp.is_page_template(['other.php']),
  wp.is_post_type_archive('trail'),
  wp.is_post_type_archive(['waypoint']),
  wp.is_category('hills'),
  wp.is_category(term.walks),
  wp.is_category(['Hills', 'Kit']),
  wp.is_tag('Weather'),
  wp.is_tag([term.dawn]),
  wp.is_tax('region'),
  wp.is_tax('category'),
  wp.is_tax('region', 'high-moor'),
  wp.is_tax(['region'], [term.lowlands]),
  wp.is_author(2),
  wp.is_author('field-desk'),
  wp.is_author(['admin']),
];

const queryVars = [
  's',
  'paged',
  'year',
  'monthnum',
  'day',
  'cat',
  'category_name',
  'tag',
  'tag_id',
  'author',
  'author_name',
  'taxonomy',
  'term',
  'name',
  'pagename',
  'post_type',
].map((name) => wp.get_query_var(name));

const titles = [
  wp.single_post_title('On: '),
  wp.single_term_title('In: '),
  wp.single_cat_title(),
  wp.single_tag_title(),
  wp.post_type_archive_title('All '),
  wp.the_archive_title('<h1>', '</h1>'),
  wp.get_the_archive_description(),
  wp.the_archive_description('<div>', '</div>'),
  wp.term_description(),
  wp.category_description(),
  wp.the_search_query(),
  wp.get_search_query(false),
  wp.get_search_link(),
  wp.get_search_form(),
  wp.get_search_form({ aria_label: 'Site' }),
];

// Later releases renamed the landmark, so it is given a name here.
const landmark = { screen_reader_text: 'More', class: 'pager' };

const pagination = [
  wp.get_pagenum_link(),
  wp.paginate_links({ type: 'list', prev_text: '<', next_text: '>', aria_current: 'step' }),
  wp.paginate_links({ type: 'array', total: 3, prev_next: false, add_args: { view: 'map' }, add_fragment: '#top' }),
  wp.get_the_posts_pagination(landmark),
  wp.the_posts_pagination({ ...landmark, aria_label: 'Pages', mid_size: 0, type: 'list' }),
  wp.get_next_posts_link(),
  wp.get_previous_posts_link(),
  wp.next_posts_link('Older', 2),
  wp.previous_posts_link('Newer'),
  wp.get_the_posts_navigation(),
  wp.the_posts_navigation({ ...landmark, prev_text: 'Back', next_text: 'On' }),
];

/** Calls whose answers depend on the page being shown. The menus need an Application Password. */
export const pageCalls = (id: Ids): Call[] => [
  ...conditionals(id),
  ...queryVars,
  wp.get_query_var('page', 0),
  wp.get_query_var('unknown', 'fallback'),
  ...titles,
  ...pagination,
  wp.get_body_class(),
  wp.body_class(['own', 'two words']),
  wp.wp_list_pages(),
  wp.wp_page_menu({ show_home: true }),
  wp.wp_list_categories(),
  wp.wp_list_categories({ taxonomy: 'region', title_li: '' }),
  wp.wp_nav_menu({ theme_location: 'primary', menu_id: 'main' }),
  wp.wp_nav_menu({ menu: 'side', menu_id: 'side' }),
  needsPlugin(wp.get_option('wp_page_for_privacy_policy')),
];
