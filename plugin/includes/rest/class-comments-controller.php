<?php
/**
 * Serves the frontend's requests for comments.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Comment;
use WP_Post;

final class Comments_Controller {
	public static function get_items( array $params ): array {
		$comments = get_comments(
			array(
				'status'       => 'approve',
				'post_id'      => (int) ( $params['post'] ?? 0 ),
				'post_type'    => array_keys( Content_Visibility::post_types() ),
				'post_status'  => array( 'publish', 'inherit' ),
				'type__not_in' => array( 'note' ),
				'parent'       => isset( $params['parent'] ) ? (int) $params['parent'] : '',
				'order'        => 'asc' === ( $params['order'] ?? '' ) ? 'ASC' : 'DESC',
				'offset'       => (int) ( $params['offset'] ?? 0 ),
				'number'       => isset( $params['limit'] ) ? (int) $params['limit'] : '',
			)
		);
		$is_shown = static fn ( WP_Comment $comment ): bool => Content_Visibility::allows_post( get_post( $comment->comment_post_ID ) )
			&& ( ! empty( $params['post'] ) || ! post_password_required( $comment->comment_post_ID ) );
		$comments = array_filter( $comments, $is_shown );
		$by_post  = array();
		foreach ( $comments as $comment ) {
			$by_post[ $comment->comment_post_ID ][] = $comment;
		}
		$kept = array();
		foreach ( $by_post as $id => $post_comments ) {
			$filter = static fn (): array => (array) apply_filters( 'comments_array', $post_comments, $id );
			$kept  += array_column( Content_Renderer::with_post( get_post( $id ), $filter ), 'comment_ID', 'comment_ID' );
		}
		$is_kept = static fn ( WP_Comment $comment ): bool => isset( $kept[ $comment->comment_ID ] );
		return self::records( array_filter( $comments, $is_kept ) );
	}

	/** The comments that comments_template() would show for a post, from all comment pages. Call this only during a visit. */
	public static function for_post( WP_Post $post ): array {
		if ( $post->ID <= 0 || ! Content_Visibility::allows_post( $post ) ) {
			return array();
		}
		$is_approved = static fn ( $comment ): bool => $comment instanceof WP_Comment && '1' === $comment->comment_approved;
		$comments    = Content_Renderer::with_post( $post, static fn (): array => self::run_comments_template() );
		return self::records( array_filter( $comments, $is_approved ) );
	}

	/** A plugin's comments template is run, because it decides which comments are shown. The PHP theme's template is not run. */
	private static function run_comments_template(): array {
		global $wp_query, $withcomments;
		if ( Block_Theme_Content_Filters::hides( 'core/comments' ) ) {
			return array();
		}
		$default = null;
		$printed = null;
		$hooks   = array(
			array( 'pre_option_page_comments', static fn (): int => 0, PHP_INT_MAX ),
			array(
				'comments_template',
				static function ( $file ) use ( &$default ) {
					return $default = $file;
				},
				PHP_INT_MIN,
			),
			array(
				'comments_template',
				static function ( $file ) use ( &$default, &$printed ) {
					$printed = $file !== $default && is_file( (string) $file ) ? array() : null;
					return null === $printed ? dirname( __DIR__ ) . '/index.php' : $file;
				},
				PHP_INT_MAX,
			),
			array(
				'get_comment_text',
				static function ( $text, $comment = null ) use ( &$printed ) {
					if ( null !== $printed && $comment instanceof WP_Comment ) {
						$printed[ $comment->comment_ID ] = true;
					}
					return $text;
				},
				PHP_INT_MAX,
			),
		);

		$withcomments = true;
		foreach ( $hooks as list( $hook, $callback, $priority ) ) {
			add_filter( $hook, $callback, $priority, 2 );
		}
		Response_Buffer::capture( 'comments_template' );
		// The PHP theme's template would call wp_list_comments(), where a plugin can print something else for a comment.
		if ( null === $printed && has_filter( 'wp_list_comments_args' ) ) {
			$printed = array();
			Response_Buffer::capture( 'wp_list_comments' );
		}
		foreach ( $hooks as list( $hook, $callback, $priority ) ) {
			remove_filter( $hook, $callback, $priority );
		}
		$is_printed = static fn ( $comment ): bool => null === $printed || isset( $printed[ $comment->comment_ID ?? 0 ] );
		return array_filter( (array) $wp_query->comments, $is_printed );
	}

	/** @param WP_Comment[] $comments */
	private static function records( array $comments ): array {
		return array_map( array( self::class, 'record' ), array_values( $comments ) );
	}

	/** A protected post's page may say how many comments it has, but not who wrote what. */
	private static function record( WP_Comment $comment ): array {
		$redacted = array_fill_keys( array( 'author', 'authorUrl', 'avatar', 'content' ), '' ) + array( 'user' => 0 );
		return ( post_password_required( $comment->comment_post_ID ) ? $redacted : array() ) + array(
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
