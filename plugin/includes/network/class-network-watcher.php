<?php
/**
 * Records the changes that matter to other sites of a network.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Site;

final class Network_Watcher {
	private const SITE_FIELDS = array( 'domain', 'path', 'archived', 'spam', 'deleted' );

	public static function register(): void {
		Safe_Hooks::add_watcher( 'wp_initialize_site', array( self::class, 'after_list_change' ), PHP_INT_MAX, 0 );
		Safe_Hooks::add_watcher( 'wp_delete_site', array( self::class, 'after_list_change' ), 10, 0 );
		Safe_Hooks::add_watcher( 'wp_update_site', array( self::class, 'after_site_update' ), 10, 2 );
		foreach ( array( 'add', 'update', 'delete' ) as $event ) {
			Safe_Hooks::add_watcher( "{$event}_option_" . Settings::OPTION, array( self::class, 'after_list_change' ), 10, 0 );
			Safe_Hooks::add_watcher( "{$event}_site_option_" . Network_Settings::OPTION, array( self::class, 'after_list_change' ), 10, 0 );
		}
	}

	/** A server for the whole network reads the list with the main site's description. Other servers notice at their next ping. */
	public static function after_list_change(): void {
		Network_Sites::forget_urls();
		Webhook_Dispatcher::with_site( get_main_site_id(), array( Webhook_Dispatcher::class, 'purge_all' ) );
	}

	public static function after_site_update( WP_Site $site, WP_Site $before ): void {
		if ( array_filter( self::SITE_FIELDS, static fn ( string $field ): bool => (string) $site->$field !== (string) $before->$field ) ) {
			Webhook_Dispatcher::with_site( $site->id, array( Webhook_Dispatcher::class, 'purge_all' ) );
			self::after_list_change();
		}
	}

	/** Users belong to the network, so a change to one is recorded on each of the user's sites. */
	public static function on_sites_of_user( int $user, callable $record ): void {
		// Creating a site writes to its administrator's meta.
		$is_shared = is_multisite() && ! wp_installing();
		$sites     = $is_shared ? array_keys( get_blogs_of_user( $user ) ) : array();
		$all       = $is_shared && is_super_admin( $user ) ? get_sites( 'fields=ids&number=0' ) : array();
		foreach ( array_unique( array_merge( array( get_current_blog_id() ), $sites, $all ) ) as $site ) {
			Webhook_Dispatcher::with_site( (int) $site, $record );
		}
	}
}
