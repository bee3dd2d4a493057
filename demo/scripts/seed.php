<?php
/** Fills the new site with the demo content. */

namespace Demo;

require __DIR__ . '/as-admin.php';

foreach (glob('/demo/content/*.php') as $file) {
    require $file;
}

$wpdb->query('START TRANSACTION');
wp_defer_term_counting(true);

update_option('blogdescription', 'A field journal of walking and maps');
add_authors();
add_terms();
add_landscapes();
add_pages();
add_features();
add_notes();
add_unpublished_posts();
add_trails();
add_comments();
add_menu();

wp_defer_term_counting(false);
flush_rewrite_rules(false);
$wpdb->query('COMMIT');
