<?php
/**
 * Records changes to the meta of posts, terms, comments and users.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Meta_Watcher {
	/** The meta that WordPress itself keeps for locks, queues and an editor's preferences. */
	private const INTERNAL_KEYS = array(
		'_edit_lock',
		'_edit_last',
		'_crdt_document',
		'_pingme',
		'_encloseme',
		'_trackbackme',
		'_oembed_*',
		'_wp_old_slug',
		'_wp_old_date',
		'_wp_desired_post_slug',
		'_wp_trash_meta_*',
	);

	private const INTERNAL_USER_KEY =
		'/session_tokens$|user-settings|persisted_preferences$|^(?:dismissed_wp_|meta-?box|closedpostboxes_)/';

	public static function register(): void {
		foreach ( array( 'post', 'term', 'comment', 'user' ) as $type ) {
			$before_add    = static fn ( $id, $key ) => self::record( $type, (int) $id, (string) $key );
			$before_update = static fn ( $meta_id, $id, $key ) => self::record( $type, (int) $id, (string) $key );
			$before_delete = static fn ( $rows, $id, $key ) => self::before_delete( $type, (array) $rows, (int) $id, (string) $key );
			Safe_Hooks::add_watcher( "add_{$type}_meta", $before_add, PHP_INT_MIN, 2 );
			Safe_Hooks::add_watcher( "update_{$type}_meta", $before_update, PHP_INT_MIN, 3 );
			Safe_Hooks::add_watcher( "delete_{$type}_meta", $before_delete, PHP_INT_MIN, 3 );
		}
	}

	/** @param string $type 'post', 'term', 'comment' or 'user'. */
	public static function record( string $type, int $id, string $key ): void {
		if ( $id <= 0 || ! Webhook_Dispatcher::needs_details() || self::is_ignored( $type, $key ) ) {
			return;
		}
		$name = Cache_Tags::meta_key( $type, $key );
		if ( 'user' === $type ) {
			$record = static fn () => self::record_user_meta( $name, $id, $key );
			// A key with the tables' prefix belongs to one site.
			$is_profile = Request_Classifier::EDIT === Request_Classifier::current() && 0 !== strpos( $key, $GLOBALS['wpdb']->base_prefix );
			$is_profile ? Network_Watcher::on_sites_of_user( $id, $record ) : $record();
			return;
		}
		$watcher = array(
			'post'    => Post_Watcher::class,
			'term'    => Term_Watcher::class,
			'comment' => Comment_Watcher::class,
		)[ $type ];
		$report  = static fn () => $watcher::record_meta( $id );
		// An editor's change is never damped. Other requests may be counting views, which is known only when they end.
		if ( Request_Classifier::EDIT === Request_Classifier::current() ) {
			$report();
		} elseif ( 'comment' !== $type || '1' === ( get_comment( $id )->comment_approved ?? '' ) ) {
			$tag  = 'comment' === $type ? Cache_Tags::comments( (int) get_comment( $id )->comment_post_ID ) : Cache_Tags::$type( $id );
			$tags = array_merge( array( $tag ), 'post' === $type ? self::list_tags( $id ) : array() );
			Webhook_Dispatcher::writes()->add( $name, $tags, $report );
		}
	}

	/** The lists that may be filtered or sorted by a post's meta. */
	private static function list_tags( int $id ): array {
		$type = (string) get_post_type( $id );
		return array( is_post_publicly_viewable( $id ) ? Cache_Tags::post_list( $type ) : Cache_Tags::hidden_posts( $type ) );
	}

	/** One call may delete a key from every object, as deleting an image does with _thumbnail_id. */
	private static function before_delete( string $type, array $meta_ids, int $id, string $key ): void {
		foreach ( $meta_ids as $meta_id ) {
			if ( Webhook_Dispatcher::needs_details() ) {
				self::record( $type, (int) ( get_metadata_by_mid( $type, $meta_id )->{"{$type}_id"} ?? $id ), $key );
			}
		}
	}

	private static function record_user_meta( string $name, int $id, string $key ): void {
		/** Filters the user meta keys whose every change purges all pages that show the user. */
		if ( Wildcard_List::matches( (array) apply_filters( 'wp_node_watched_user_meta', array() ), $key ) ) {
			User_Watcher::record( $id );
		} else {
			// Field plugins read all of a user's meta to find their own keys, and must not be purged by others' housekeeping.
			$is_direct = ! Write_Log::is_side_effect();
			$tags      = array( Cache_Tags::user_meta( $id, $key ), Cache_Tags::USERS );
			// An editor who fills in one field for many users is not a frequent write.
			$is_edit = $is_direct && Request_Classifier::EDIT === Request_Classifier::current();
			Webhook_Dispatcher::writes()->add(
				$is_edit ? $tags[0] : $name,
				$is_direct ? array_merge( $tags, array( Cache_Tags::user_meta( $id ) ) ) : $tags
			);
		}
	}

	private static function is_ignored( string $type, string $key ): bool {
		if ( 'user' === $type ) {
			return (bool) preg_match( self::INTERNAL_USER_KEY, $key );
		}
		/** Filters the meta keys of posts, terms and comments that purge nothing. */
		return Wildcard_List::matches( (array) apply_filters( 'wp_node_ignored_meta', self::INTERNAL_KEYS, $type ), $key );
	}
}
