<?php
/**
 * Plugin Name: wp-node loader
 * Description: Lets wp-node see what other plugins read while they load. It runs only for the frontend's requests.
 *
 * @package WP_Node
 */

namespace WP_Node;

defined( 'ABSPATH' ) || exit;

if ( isset( $_SERVER['HTTP_X_WP_NODE_SECRET'] ) ) {
	( static function (): void {
		$network = is_multisite() ? array_keys( (array) get_site_option( 'active_sitewide_plugins' ) ) : array();
		$active  = array_merge( (array) get_option( 'active_plugins' ), $network );
		foreach ( array_slice( preg_grep( '~/wp-node\.php$~', $active ), 0, 1 ) as $plugin ) {
			$file = WP_PLUGIN_DIR . '/' . dirname( $plugin ) . '/includes/start-recording-reads.php';
			if ( is_file( $file ) ) {
				require_once $file;
			}
		}
	} )();
}
