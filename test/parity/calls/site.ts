import { type Call, needsPlugin, pick, wp } from '../support/call.ts';
import type { Ids } from '../support/site.ts';

const OPTIONS = [
  'blogname',
  'blogdescription',
  'home',
  'date_format',
  'time_format',
  'timezone_string',
  'gmt_offset',
  'permalink_structure',
  'posts_per_page',
  'show_on_front',
  'page_on_front',
  'page_for_posts',
  'sticky_posts',
  'start_of_week',
];

const settings = [
  ...['', 'description', 'url', 'language', 'charset', 'html_type', 'rss2_url'].map((show) => wp.get_bloginfo(show)),
  wp.bloginfo('description'),
  ...OPTIONS.map((name) => wp.get_option(name)),
  wp.get_option('unknown', 'fallback'),
  wp.get_locale(),
  wp.is_rtl(),
  wp.language_attributes(),
  wp.get_site_icon_url(),
  wp.has_custom_logo(),
  wp.get_custom_logo(),
  wp.the_custom_logo(),
];

const links = [
  wp.home_url(),
  wp.home_url('/about/?a=1'),
  wp.site_url('wp-login.php'),
  wp.admin_url(),
  wp.admin_url('/edit.php'),
  wp.get_year_link(2024),
  wp.get_year_link(false),
  wp.get_month_link(2024, 3),
  wp.get_day_link('2024', '03', '09'),
  wp.get_search_link('a/b & "c" é~'),
  wp.get_feed_link(),
  wp.get_feed_link('atom'),
  wp.get_post_format_link('quote'),
  wp.paginate_links({ base: '/list/%_%', format: 'p/%#%/', total: 20, current: 10, end_size: 2, mid_size: 1 }),
  wp.paginate_links({ base: '/list/?n=%#%', total: 4, current: 4, show_all: true, before_page_number: '#' }),
  wp.paginate_links({ format: '?part=%#%', total: 3, current: 2, after_page_number: '.' }),
  wp.paginate_links('total=9&current=5&mid_size=0&prev_next=0'),
];

const SIZES = ['thumbnail', 'medium', 'medium_large', 'large', 'full', 'unknown', [100, 100], [400, 400], [600, 0]];

const media = ({ post }: Ids) => [
  ...SIZES.flatMap((size) => [
    wp.wp_get_attachment_image(post['blue-hour'], size),
    wp.wp_get_attachment_image_src(post['blue-hour'], size),
    wp.wp_get_attachment_image_srcset(post['blue-hour'], size),
    wp.wp_get_attachment_image_sizes(post['blue-hour'], size),
  ]),
  wp.wp_get_attachment_image(post['blue-hour'], 'large', false, { class: 'hero', sizes: '50vw', 'data-x': '"' }),
  wp.wp_get_attachment_image(post['blue-hour'], 'large', false, 'alt=Dusk&srcset=own.jpg 1x'),
  ...[post['blue-hour'], post['sea-mist'], post['route-card'], post.about].flatMap((file) => [
    wp.wp_get_attachment_image(file),
    wp.wp_get_attachment_image_url(file),
    wp.wp_get_attachment_url(file),
    wp.wp_get_attachment_caption(file),
    wp.wp_attachment_is_image(file),
  ]),
];

const authors = ({ user }: Ids) => [
  ...['ID', 'display_name', 'user_nicename', 'nicename', 'user_url', 'url', 'user_description', 'boots'].map((field) =>
    wp.get_the_author_meta(field, 2),
  ),
  wp.get_author_posts_url(2),
  wp.get_author_posts_url(2, 'alias'),
  wp.get_userdata(2),
  wp.get_userdata(99),
  wp.get_user_by('slug', 'field-desk'),
  wp.get_user_by('ID', '2'),
  needsPlugin(wp.get_userdata(user.newcomer)),
  wp.get_avatar_url(2),
  wp.get_avatar_url(wp.get_userdata(2), { size: 40 }),
  wp.get_avatar(2),
  wp.get_avatar(2, 32, '', 'The desk', { class: 'round' }),
];

function comments({ post }: Ids): Call[] {
  const post_id = post['how-to-read-contour-lines'];
  const linked = pick(wp.get_comments({ post_id }), 0);
  return [
    wp.get_comments({ post_id, status: 'approve' }),
    wp.get_comments({ post_id, status: 'approve', parent: 0, order: 'ASC' }),
    wp.get_comments('status=approve&number=2&offset=1'),
    wp.get_approved_comments(post_id),
    wp.get_comment_author_link(linked),
    wp.get_comment_date('', linked),
    wp.get_comment_date('c', linked),
    wp.get_comment_time('', false, true, linked),
    wp.get_comment_time('H:i', true, true, linked),
    wp.get_comment_link(linked),
    wp.get_avatar(linked, 48),
    wp.get_comment_author_link(pick(wp.get_approved_comments(post_id), 0)),
    needsPlugin(wp.get_comments_number(post['boots-resoled'])),
  ];
}

const menus = ({ term }: Ids) => [
  wp.has_nav_menu('primary'),
  wp.has_nav_menu('footer'),
  wp.get_nav_menu_locations(),
  wp.wp_get_nav_menu_name('primary'),
  wp.wp_get_nav_menu_items('Side'),
  wp.wp_get_nav_menu_items(term.main),
  wp.wp_get_nav_menu_items('nothing'),
  wp.wp_nav_menu(),
  wp.wp_nav_menu({ menu: 'Main', menu_id: 'a', depth: 1, container: false, menu_class: 'flat wide' }),
  wp.wp_nav_menu({
    menu: term.main,
    menu_id: 'b',
    depth: 2,
    before: '(',
    after: ')',
    link_before: '[',
    link_after: ']',
  }),
  wp.wp_nav_menu({
    menu: 'side',
    container: 'nav',
    container_id: 'c',
    container_class: 'd',
    container_aria_label: 'E',
  }),
  wp.wp_nav_menu({ menu: 'side', items_wrap: '<ol class="%2$s">%3$s</ol>', depth: -1 }),
  wp.wp_nav_menu({ menu: 'empty' }),
  wp.wp_nav_menu({ theme_location: 'footer', menu_class: 'pages', depth: 2 }),
  wp.wp_nav_menu({ theme_location: 'footer', container: 'ul' }),
  wp.wp_nav_menu({ theme_location: 'footer', fallback_cb: false }),
];

/** Calls about the site, its files, authors, comments and menus. The menus need an Application Password. */
export const siteCalls = (id: Ids): Call[] => [
  ...settings,
  ...links,
  ...media(id),
  ...authors(id),
  ...comments(id),
  ...menus(id),
];
