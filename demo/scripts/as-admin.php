<?php
/** Loads WordPress and wp-admin's functions, signed in as the administrator. */

require "$input->root/wp-load.php";
require_once ABSPATH . 'wp-admin/includes/admin.php';

wp_set_current_user(1);

add_filter('wp_die_handler', fn () => function (string|WP_Error $reason): never {
    throw new RuntimeException(is_wp_error($reason) ? $reason->get_error_message() : $reason);
});
