<?php

require __DIR__ . '/newer.php';

const TEMPLATE_KINDS = [
    '404', 'archive', 'attachment', 'author', 'category', 'date', 'frontpage', 'home', 'index', 'page',
    'privacypolicy', 'search', 'single', 'singular', 'tag', 'taxonomy',
];

/**
 * The counterpart of wp-node's own tag: every template that WordPress has looked for.
 *
 * @param list<string> $files More candidates, to remember.
 * @return list<string>
 */
function template_hierarchy(array $files = []): array
{
    static $seen = [];
    $seen = [...$seen, ...preg_replace('/\.php$/', '', $files)];

    return array_values(array_unique($seen));
}

foreach (TEMPLATE_KINDS as $kind) {
    // Finding nothing makes WordPress go on to the end of its hierarchy. The plugin does that by itself.
    add_filter("{$kind}_template_hierarchy", function (array $files): array {
        template_hierarchy($files);

        return isset($_SERVER['HTTP_X_WP_NODE_SECRET']) ? $files : [];
    }, 20);
}

add_filter('template_include', fn (): string => __DIR__ . '/index.php');

// Each call is compared as if it were the page's only one, so a menu keeps its ids however often it is printed.
remove_filter('nav_menu_item_id', '_nav_menu_item_id_use_once');
