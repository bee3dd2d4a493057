<?php
/** Activates the plugin in the folder $input->slug. */

require __DIR__ . '/as-admin.php';

$main_file = array_key_first(get_plugins("/$input->slug"))
    ?? wp_die("The plugin \"$input->slug\" has no PHP file with a Plugin Name header.");

$failure = activate_plugin("$input->slug/$main_file");
if ($failure) {
    wp_die($failure);
}
