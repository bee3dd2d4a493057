<?php
/**
 * Plugin Name:       wp-node
 * Description:       Makes a wp-node frontend exact, tells it of every change, and previews drafts in it.
 * Version:           0.1.1
 * Requires at least: 6.1
 * Requires PHP:      7.4
 * License:           GPL-2.0-or-later
 * Text Domain:       wp-node
 *
 * @package WP_Node
 */

namespace WP_Node;

defined( 'ABSPATH' ) || exit;

const FILE    = __FILE__;
const VERSION = '0.1.1';

/** The newest and the oldest way of talking to a server that this release knows. Adding a field changes neither. */
const PROTOCOL        = 1;
const OLDEST_PROTOCOL = 1;

spl_autoload_register(
	static function ( string $name ): void {
		if ( 0 === strpos( $name, __NAMESPACE__ . '\\' ) ) {
			$slug = strtolower( strtr( substr( $name, strlen( __NAMESPACE__ ) + 1 ), '_', '-' ) );
			$file = __DIR__ . "/includes/class-$slug.php";
			if ( is_file( $file ) ) {
				require $file;
			}
		}
	}
);

Site_Address::register();
Visitor::register();
Visit::register();
Legacy_Server::register();
Routes::register();
Preview::register();
Webhooks::register();
Post_Watcher::register();
Comment_Watcher::register();
Term_Watcher::register();
User_Watcher::register();
Site_Watcher::register();
Theme::register();
View_Links::register();
Visitor_Redirect::register();
Settings_Page::register();
Settings_Actions::register();
