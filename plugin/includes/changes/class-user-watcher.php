<?php
/**
 * Records the users whose public profile changes.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_User;

final class User_Watcher {
	/** The e-mail address decides the avatar. */
	private const FIELDS = array( 'display_name', 'user_nicename', 'user_url', 'user_email' );

	public static function register(): void {
		Safe_Hooks::add_watcher( 'user_register', array( self::class, 'record' ) );
		Safe_Hooks::add_watcher( 'profile_update', array( self::class, 'after_update' ), 10, 2 );
		Safe_Hooks::add_watcher( 'delete_user', array( self::class, 'before_delete' ) );
		Safe_Hooks::add_watcher( 'remove_user_from_blog', array( self::class, 'before_delete' ) );
	}

	/** @param int|string $id */
	public static function record( $id ): void {
		if ( $id > 0 ) {
			Webhook_Dispatcher::changes()->add_user( (int) $id );
		}
	}

	/** @param int|string $id */
	public static function after_update( $id, WP_User $before ): void {
		$user    = get_userdata( $id );
		$changed = array_filter( self::FIELDS, static fn ( string $field ): bool => $user && $user->$field !== $before->$field );
		$record  = static fn () => in_array( 'user_nicename', $changed, true ) && Post_Snapshot::permalinks_use( 'author' )
			? Webhook_Dispatcher::purge_all()
			: self::record( $id );
		if ( $changed ) {
			Network_Watcher::on_sites_of_user( (int) $id, $record );
		}
	}

	/**
	 * WordPress reassigns the user's posts with one SQL query, and fires no hook for each post.
	 *
	 * @param int|string $id
	 */
	public static function before_delete( $id ): void {
		global $wpdb;

		$query = "SELECT ID FROM $wpdb->posts WHERE post_author = %d AND post_status IN ('publish', 'inherit') LIMIT 1";
		if ( $wpdb->get_var( $wpdb->prepare( $query, $id ) ) ) {
			Webhook_Dispatcher::purge_all();
		} else {
			self::record( $id );
		}
	}
}
