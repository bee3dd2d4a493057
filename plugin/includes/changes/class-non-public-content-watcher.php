<?php
/**
 * Records changes to unpublished posts, and to post types and taxonomies without pages.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;

/** Visitors do not see these directly, but plugins read them: a form, a field group, a draft translation. */
final class Non_Public_Content_Watcher {
	public static function register(): void {
		Safe_Hooks::add_watcher( 'transition_post_status', array( self::class, 'after_transition' ), PHP_INT_MIN, 3 );
		Safe_Hooks::add_watcher( 'before_delete_post', array( self::class, 'record_post' ), PHP_INT_MIN );
		foreach ( array( 'created_term', 'edited_term', 'delete_term' ) as $hook ) {
			Safe_Hooks::add_watcher( $hook, static fn ( $id, $tt_id, $taxonomy ) => self::record_term( (int) $id, $taxonomy ), 10, 3 );
		}
		Safe_Hooks::add_watcher( 'add_term_relationship', array( self::class, 'before_terms' ), PHP_INT_MIN, 3 );
		Safe_Hooks::add_watcher( 'delete_term_relationships', array( self::class, 'before_terms' ), PHP_INT_MIN, 3 );
	}

	public static function after_transition( string $status, string $old_status, WP_Post $post ): void {
		$was_hidden = ! in_array( $old_status, array( 'new', 'auto-draft' ), true ) && ! is_post_status_viewable( $old_status );
		self::record_post( $post->ID, $was_hidden );
	}

	/** @param int|string $id */
	public static function record_post( $id, bool $was_hidden = false ): void {
		$post = $id && Webhook_Dispatcher::needs_details() ? get_post( $id ) : null;
		if ( ! $post || in_array( $post->post_type, array( 'revision', 'attachment' ), true ) || 'auto-draft' === $post->post_status ) {
			return;
		}
		if ( ! Post_Watcher::is_site_wide( $post->post_type ) && ( $was_hidden || ! is_post_publicly_viewable( $post ) ) ) {
			$tags = array(
				Cache_Tags::post( $post->ID ),
				Cache_Tags::post_link( $post->ID ),
				Cache_Tags::slug( $post->post_name ),
				Cache_Tags::hidden_posts( $post->post_type ),
				Cache_Tags::hidden_posts( Cache_Tags::ANY ),
			);
			Webhook_Dispatcher::writes()->add( $tags[0], $tags );
		}
	}

	public static function record_term( int $id, string $taxonomy ): void {
		if ( ! Post_Snapshot::is_visible_taxonomy( $taxonomy ) ) {
			$tags = array( Cache_Tags::term( $id ), Cache_Tags::terms( $taxonomy ), Cache_Tags::terms( Cache_Tags::ANY ) );
			Webhook_Dispatcher::writes()->add( $tags[0], $tags );
		}
	}

	/**
	 * @param int|string $id
	 * @param int|int[]  $term_taxonomy_ids
	 */
	public static function before_terms( $id, $term_taxonomy_ids, string $taxonomy ): void {
		$is_post = is_object_in_taxonomy( (string) get_post_type( (int) $id ), $taxonomy );
		self::record_post( $is_post ? $id : 0 );
		if ( ! $is_post || ! Post_Snapshot::is_visible_taxonomy( $taxonomy ) ) {
			$tags = array_map( array( Cache_Tags::class, 'term_counts' ), array( $taxonomy, Cache_Tags::ANY ) );
			Webhook_Dispatcher::writes()->add( $tags[0], $tags );
		}
		// Users and terms can have terms too. A read of an object's terms cannot tell its kind, and is always tagged as a post's.
		if ( ! $is_post ) {
			Webhook_Dispatcher::writes()->add( Cache_Tags::post( (int) $id ), array( Cache_Tags::post( (int) $id ) ) );
		}
	}
}
