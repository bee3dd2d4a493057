<?php
/**
 * Answers the server's questions about comments.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Comment;

final class Comments {
	public static function answer( array $question ): array {
		$comments = get_comments(
			array(
				'status'       => 'approve',
				'post_id'      => (int) ( $question['post'] ?? 0 ),
				'post_type'    => array_keys( Visibility::types() ),
				'post_status'  => array( 'publish', 'inherit' ),
				'type__not_in' => array( 'note' ),
				'parent'       => isset( $question['parent'] ) ? (int) $question['parent'] : '',
				'order'        => 'asc' === ( $question['order'] ?? '' ) ? 'ASC' : 'DESC',
				'offset'       => (int) ( $question['offset'] ?? 0 ),
				'number'       => isset( $question['limit'] ) ? (int) $question['limit'] : '',
			)
		);
		$is_shown = static fn ( WP_Comment $comment ): bool => Visibility::allows( get_post( $comment->comment_post_ID ) )
			&& ( ! empty( $question['post'] ) || ! post_password_required( $comment->comment_post_ID ) );
		return array_map( array( self::class, 'record' ), array_values( array_filter( $comments, $is_shown ) ) );
	}

	/** A protected post's page may say how many comments it has, but not who wrote what. */
	public static function record( WP_Comment $comment ): array {
		$withheld = array_fill_keys( array( 'author', 'authorUrl', 'avatar', 'content' ), '' ) + array( 'user' => 0 );
		return ( post_password_required( $comment->comment_post_ID ) ? $withheld : array() ) + array(
			'id'        => (int) $comment->comment_ID,
			'post'      => (int) $comment->comment_post_ID,
			'parent'    => (int) $comment->comment_parent,
			'type'      => get_comment_type( $comment ),
			'user'      => (int) $comment->user_id,
			'author'    => $comment->comment_author,
			'authorUrl' => $comment->comment_author_url,
			'avatar'    => get_option( 'show_avatars' ) ? (string) get_avatar_url( $comment ) : '',
			'date'      => $comment->comment_date,
			'dateGmt'   => $comment->comment_date_gmt,
			'content'   => apply_filters( 'comment_text', get_comment_text( $comment ), $comment, array() ),
		);
	}
}
