<?php
/**
 * Removes all that the plugin has stored, on every site of a network.
 *
 * @package WP_Node
 */

namespace WP_Node;

defined( 'WP_UNINSTALL_PLUGIN' ) || exit;

// If this request also deactivated the plugin, deliver now: at shutdown the files are gone, and a delivery would write options again.
if ( class_exists( Webhook_Dispatcher::class, false ) ) {
	Update_Preloader::load_classes();
	Webhook_Dispatcher::finish();
}

( static function (): void {
	global $wpdb;

	$clean = static function () use ( $wpdb ): void {
		$query = $wpdb->prepare( "SELECT option_name FROM $wpdb->options WHERE option_name LIKE %s", $wpdb->esc_like( 'wp_node_' ) . '%' );
		array_map( 'delete_option', $wpdb->get_col( $query ) );
		wp_unschedule_hook( 'wp_node_retry' );
	};

	if ( ! is_multisite() ) {
		$clean();
		return;
	}
	array_map( 'delete_site_option', array( 'wp_node_network_settings', 'wp_node_site_urls' ) );
	foreach ( $wpdb->get_col( "SELECT blog_id FROM $wpdb->blogs" ) as $site ) {
		switch_to_blog( (int) $site );
		$clean();
		restore_current_blog();
	}
} )();
