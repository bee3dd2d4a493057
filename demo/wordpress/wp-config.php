<?php
/** The demo's configuration. Constants given to startDemo() take precedence. */

$demo_constants = json_decode(file_get_contents('/demo/constants.json'), true) + [
    // SQLite needs no credentials, but WordPress reads these all the same.
    'DB_NAME' => 'wordpress',
    'DB_USER' => '',
    'DB_PASSWORD' => '',
    'DB_HOST' => '',
    'DB_CHARSET' => 'utf8mb4',
    'DB_COLLATE' => '',
    'DB_DIR' => '/demo/database',

    // Allows Application Passwords without HTTPS.
    'WP_ENVIRONMENT_TYPE' => 'local',
    'WP_DEFAULT_THEME' => 'field-notes',
    'WP_DEBUG_DISPLAY' => false,
    'WP_HTTP_BLOCK_EXTERNAL' => true,
    'AUTOMATIC_UPDATER_DISABLED' => true,
    'DISABLE_WP_CRON' => true,

    // Scripts and styles are served from outside PHP's disk, where load-scripts.php cannot read them.
    'CONCATENATE_SCRIPTS' => false,
];
array_map('define', array_keys($demo_constants), $demo_constants);

$table_prefix = 'wp_';

defined('ABSPATH') || define('ABSPATH', __DIR__ . '/');
require_once ABSPATH . 'wp-settings.php';
