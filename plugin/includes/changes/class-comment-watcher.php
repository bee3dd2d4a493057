<?php
/**
 * Records the posts whose approved comments change.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Comment;

final class Comment_Watcher {
	public static function register(): void {
		Safe_Hooks::add_watcher( 'wp_insert_comment', array( self::class, 'record_if_approved' ) );
		Safe_Hooks::add_watcher( 'edit_comment', array( self::class, 'record_if_approved' ) );
		Safe_Hooks::add_watcher( 'wp_update_comment_data', array( self::class, 'before_update' ), 10, 2 );
		// Deleting a comment is also a status transition.
		Safe_Hooks::add_watcher( 'transition_comment_status', array( self::class, 'after_transition' ), 10, 3 );
		foreach ( array( 'added', 'updated', 'deleted' ) as $event ) {
			Safe_Hooks::add_watcher( "{$event}_comment_meta", array( self::class, 'after_meta' ), 10, 3 );
		}
	}

	/** @param int|string $id */
	public static function record_if_approved( $id ): void {
		$comment = $id ? get_comment( $id ) : null;
		if ( $comment && '1' === $comment->comment_approved ) {
			self::record( $comment );
		}
	}

	/**
	 * An edit may move the comment to another post.
	 *
	 * @param mixed $fields
	 * @return mixed
	 */
	public static function before_update( $fields, array $old ) {
		self::record_if_approved( $old['comment_ID'] );
		return $fields;
	}

	/**
	 * @param mixed $status
	 * @param mixed $old_status
	 */
	public static function after_transition( $status, $old_status, WP_Comment $comment ): void {
		if ( 'approved' === $status || 'approved' === $old_status ) {
			self::record( $comment );
		}
	}

	/**
	 * @param int|int[]  $meta_ids
	 * @param int|string $id
	 * @param mixed      $key
	 */
	public static function after_meta( $meta_ids, $id, $key ): void {
		if ( ! Ignored_Meta::matches( (string) $key, 'comment' ) ) {
			self::record_if_approved( $id );
		}
	}

	private static function record( WP_Comment $comment ): void {
		// Comments of the type "note" are messages between editors, which no page shows.
		if ( 'note' !== $comment->comment_type ) {
			Post_Watcher::record( (int) $comment->comment_post_ID );
			Webhook_Dispatcher::changes()->flag( (int) $comment->comment_post_ID, 'comments' );
		}
	}
}
