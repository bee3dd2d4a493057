import fc from 'fast-check';

/** A theme that prints all that an edit could alter: lists, counts, neighbours, ancestors, links and menus. */
export const THEME_THAT_PRINTS_EVERYTHING = {
  'views/index.njk': `{{ wp_get_document_title() }} {{ wp_query.found_posts }} {{ paginate_links() }}
{% for post in posts %}{% include "card" %}{% endfor %}
{% if is_singular() %}{{ the_content() }} {{ get_the_post_navigation() }} {{ get_comments_number() }}{% endif %}
{% if is_page() %}{{ get_post_ancestors() }}{% endif %}
{% if is_page("about") %}{{ wp_list_pages() }} {{ wp_list_categories(show_count=true) }}{% include "recent" %}{% endif %}
{% if is_category() %}{{ get_queried_object().count }}{% endif %}`,
  'views/card.njk':
    '{{ the_permalink() }} {{ title }} {{ get_the_date() }} {{ the_category(",") }} {{ the_tags() }} {{ the_author() }} {{ post_class() }}\n',
  'views/recent.njk':
    '{% cache "recent" %}{% for post in get_posts(numberposts=3) %}{{ the_title() }}{% endfor %}{% endcache %}',
  'composers/Card.ts': `import { Composer } from 'wp-node';
    export default class extends Composer { static cache = true; with() { return { title: this.wp.get_the_title() }; } }`,
};

const POST = `$all = get_posts(['numberposts' => -1, 'orderby' => 'ID']); $id = $all[$pick % count($all)]->ID;`;
const PAGE = `$all = [10, 11, 14]; $id = $all[$pick % 3];`;
const TERM = `$all = get_terms(['taxonomy' => ['category', 'post_tag'], 'hide_empty' => false, 'orderby' => 'id']);
  $term = $all[$pick % count($all)];`;
const CATEGORY = `$categories = get_categories(['hide_empty' => false, 'orderby' => 'id', 'fields' => 'ids']);
  $category = $categories[$other % count($categories)];`;
const DATE = `$date = gmdate('Y-m-d H:i:s', strtotime('2024-01-01') + $other * 86400 * 7 + $pick);`;
const POST_CHANGED = `return ['posts' => [$id]];`;

/** Each makes one change with `$pick` and `$other` as its dice, and returns the webhook's body. */
const EDITS = {
  publish: `${CATEGORY} ${DATE} $id = wp_insert_post(['post_title' => "Fresh $pick", 'post_name' => 'not-yet',
    'post_status' => 'publish', 'post_date' => $date, 'post_author' => 2, 'post_category' => [$category]]); ${POST_CHANGED}`,
  retitle: `${POST} wp_update_post(['ID' => $id, 'post_title' => "Hill $other"]); ${POST_CHANGED}`,
  reslug: `${POST} wp_update_post(['ID' => $id, 'post_name' => "moved-$other"]); ${POST_CHANGED}`,
  redate: `${POST} ${DATE} wp_update_post(['ID' => $id, 'post_date' => $date, 'post_date_gmt' => $date]); ${POST_CHANGED}`,
  recategorise: `${POST} ${CATEGORY} wp_update_post(['ID' => $id, 'post_category' => [$category]]); ${POST_CHANGED}`,
  stick: `${POST} is_sticky($id) ? unstick_post($id) : stick_post($id); ${POST_CHANGED}`,
  trash: `${POST} wp_trash_post($id); ${POST_CHANGED}`,
  movePage: `${PAGE} wp_update_post(['ID' => $id, 'post_name' => "page-$other", 'post_title' => "Page $other"]); ${POST_CHANGED}`,
  renameTerm: `${TERM} wp_update_term($term->term_id, $term->taxonomy, ['name' => "Term $other", 'slug' => "term-$pick-$other"]);
    return ['terms' => [$term->term_id]];`,
  moveTerm: `$id = get_categories(['hide_empty' => false, 'orderby' => 'id', 'order' => 'DESC'])[$pick % 3]->term_id; ${CATEGORY}
    wp_update_term($id, 'category', ['parent' => $category]); return ['terms' => [$id]];`,
  renameUser: `wp_update_user(['ID' => 2, 'display_name' => "Desk $other", 'user_nicename' => "desk-$other"]); return ['users' => [2]];`,
};

/** Edits that only the plugin reports. `PLUGIN_DATA_IN_CONTENT` shows their data. */
export const PLUGIN_DATA_EDITS = {
  option: `update_option('shop_' . $pick % 3, "Option $other");`,
  postMeta: `${PAGE} update_post_meta($id, '_price', "Price $other");`,
  userMeta: `update_user_meta(2, 'job', "Job $other");`,
  addForm: `wp_insert_post(['post_type' => 'form', 'post_status' => 'publish', 'post_title' => "Form $other"]);`,
  editForm: `$all = get_posts(['post_type' => 'form']); if ($all) wp_update_post(['ID' => $all[0]->ID, 'post_title' => "Edit $other"]);`,
  table: `$GLOBALS['wpdb']->update('wp_shop_hours', ['text' => "Hours $other"], ['id' => 1]);`,
};

/** A plugin that adds one of six kinds of data to each post's content. */
export const PLUGIN_DATA_IN_CONTENT = `add_filter('the_content', fn ($text) => $text . [
  fn () => get_option('shop_0') . get_option('shop_1'),
  fn () => get_option('shop_2'),
  fn () => implode(array_map(fn ($id) => get_post_meta($id, '_price', true), [10, 11, 14])),
  fn () => get_user_meta(2, 'job', true),
  fn () => implode(array_column(get_posts(['post_type' => 'form', 'orderby' => 'ID']), 'post_title')),
  fn () => $GLOBALS['wpdb']->get_var('SELECT text FROM wp_shop_hours'),
][get_the_ID() % 6]());`;

/** Every kind of edit once a round, in a seeded order and on seeded targets. */
export function randomEdits(seed, rounds, moreEdits = {}) {
  const edits = { ...EDITS, ...moreEdits };
  const kinds = Object.keys(edits);
  const order = fc.sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), { seed, numRuns: rounds }).flat();
  const dice = fc.sample(fc.noBias(fc.tuple(fc.nat(99), fc.nat(99))), { seed, numRuns: order.length });
  return order.map((kind, at) => ({ kind, php: `[$pick, $other] = [${dice[at]}]; ${edits[kind]}` }));
}

/** The site's addresses now, as paths. */
export function pathsOfSite(wordpress) {
  return wordpress.php(`
    $lists = [home_url('/'), get_author_posts_url(2), get_year_link(2025), get_month_link(2024, 3), home_url('/?s=hill')];
    foreach (get_terms(['taxonomy' => 'category', 'hide_empty' => false]) as $term) $lists[] = get_term_link($term);
    $later = array_map(fn ($url) => $url . 'page/2/', array_slice($lists, 0, 3));
    $later[] = get_category_link(get_categories(['orderby' => 'count', 'order' => 'DESC'])[0]) . 'page/2/';
    $singles = array_map('get_permalink', get_posts(['post_type' => ['post', 'page'], 'numberposts' => -1]));
    return str_replace(home_url(), '', [...$lists, ...$later, ...$singles, home_url('/not-yet/')]);`);
}

export async function visitAll(site, paths) {
  const pages = await Promise.all(paths.map((path) => site.get(path)));
  return Object.fromEntries(
    pages.map(({ status, headers, text }, at) => [paths[at], [status, headers.get('location'), text]]),
  );
}
