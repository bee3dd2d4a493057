<?php
/** Runs WordPress's installer. */

define('WP_INSTALLING', true);
define('WP_SITEURL', $input->url);

/** Replaces WordPress's function of this name, which would add a sample post, page and comment. */
function wp_install_defaults(): void
{
    wp_insert_term('Uncategorized', 'category');
}

require "$input->root/wp-load.php";
require ABSPATH . 'wp-admin/includes/upgrade.php';

wp_install('Contour', $input->admin->username, 'admin@example.com', true, '', $input->admin->password);

// Taxonomies add their rewrite rules on `init`, so this has to be in place before the next request begins.
update_option('permalink_structure', '/%postname%/');
