<?php
/** wp-node follows the newest WordPress on any site. These bring the embedded one up to date. */

add_filter('body_class', fn (array $classes): array => is_singular() ? [...$classes, 'wp-singular'] : $classes);

add_filter('the_author_posts_link', fn (string $link): string => preg_replace('/ title="[^"]*"/', '', $link));

add_filter('taxonomy_template_hierarchy', function (array $files): array {
    $term = get_queried_object();
    if ($term) {
        array_splice($files, -2, 0, "taxonomy-$term->taxonomy-$term->term_id.php");
    }

    return $files;
});
