<?php
/**
 * Notes the posts whose approved comments change.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Comment;

final class Comment_Watcher {
	public static function register(): void {
		Safe_Hooks::watch( 'wp_insert_comment', array( self::class, 'note_if_approved' ) );
		Safe_Hooks::watch( 'edit_comment', array( self::class, 'note_if_approved' ) );
		Safe_Hooks::watch( 'wp_update_comment_data', array( self::class, 'before_update' ), 10, 2 );
		// Deleting is a transition too.
		Safe_Hooks::watch( 'transition_comment_status', array( self::class, 'after_transition' ), 10, 3 );
		foreach ( array( 'added', 'updated', 'deleted' ) as $event ) {
			Safe_Hooks::watch( "{$event}_comment_meta", array( self::class, 'after_meta' ), 10, 3 );
		}
	}

	public static function note_if_approved( $id ): void {
		$comment = $id ? get_comment( $id ) : null;
		if ( $comment && '1' === $comment->comment_approved ) {
			self::note( $comment );
		}
	}

	/** An edit may move the comment to another post. */
	public static function before_update( $fields, array $old ) {
		self::note_if_approved( $old['comment_ID'] );
		return $fields;
	}

	public static function after_transition( $status, $old_status, WP_Comment $comment ): void {
		if ( 'approved' === $status || 'approved' === $old_status ) {
			self::note( $comment );
		}
	}

	public static function after_meta( $meta_ids, $id, $key ): void {
		if ( ! Wildcard_List::is_ignored_meta( (string) $key, 'comment' ) ) {
			self::note_if_approved( $id );
		}
	}

	private static function note( WP_Comment $comment ): void {
		// Notes are what editors write to each other.
		if ( 'note' !== $comment->comment_type ) {
			Post_Watcher::touch( (int) $comment->comment_post_ID );
			Webhook_Dispatcher::changes()->flag( (int) $comment->comment_post_ID, 'comments' );
		}
	}
}
