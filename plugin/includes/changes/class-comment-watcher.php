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
	 */
	public static function before_update( $fields, array $old ): void {
		self::record_if_approved( $old['comment_ID'] );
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

	public static function record_meta( int $id ): void {
		self::record_if_approved( $id );
	}

	private static function record( WP_Comment $comment ): void {
		// Comments of the type "note" are messages between editors, which no page shows.
		if ( 'note' === $comment->comment_type ) {
			return;
		}
		$post = (int) $comment->comment_post_ID;
		Post_Watcher::record( $post );
		Webhook_Dispatcher::changes()->flag( $post, 'comments' );
		// A plugin may show the comments of a post that has no page.
		if ( ! Webhook_Dispatcher::changes()->snapshots( $post ) ) {
			$tag = Cache_Tags::comments( $post );
			Webhook_Dispatcher::writes()->add( $tag, array( $tag, Cache_Tags::comments() ) );
		}
	}
}
