<?php
/**
 * Plugin Name: Embedded host
 * Description: Fits WordPress to a host with one PHP process, no mail and no internet.
 */

// The web server sends unknown paths to index.php, but WordPress trusts only servers that it knows by name.
add_filter('got_url_rewrite', '__return_true');

add_filter('pre_wp_mail', '__return_true');

// The one PHP process would be waiting for itself.
add_filter('pre_http_request', function (mixed $response, array $args, string $url): mixed {
    return str_starts_with("$url/", site_url('/'))
        ? new WP_Error('http_request_failed', 'The embedded WordPress cannot send requests to itself.')
        : $response;
}, 10, 3);

// Nothing is outdated if there is nowhere to ask.
foreach (['core', 'plugins', 'themes'] as $kind) {
    remove_action('admin_init', "_maybe_update_$kind");
}
foreach (['load-plugins.php', 'load-themes.php', 'load-update.php', 'load-update-core.php'] as $screen) {
    remove_action($screen, 'wp_update_plugins');
    remove_action($screen, 'wp_update_themes');
}

add_action('wp_dashboard_setup', fn () => remove_meta_box('dashboard_primary', 'dashboard', 'side'));
