<?php
/**
 * Plugin Name: SQLite database
 * Description: Keeps the demo's data in SQLite, so that it needs no MySQL server.
 */

define('DB_ENGINE', 'sqlite');

require_once '/demo/sqlite-database-integration-main/wp-includes/sqlite/db.php';
