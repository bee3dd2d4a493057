<?php
/**
 * Turns PHP values into JSON for the frontend, without private data.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Comment;
use WP_Error;
use WP_Post;
use WP_Term;
use WP_User;

/** A custom field or a function's result may hold whole posts and users, including drafts and passwords. */
final class Value_Encoder {
	/** Marks a post, term, user or error, which the frontend turns into its own object. */
	public const TYPE_KEY = '$wp';

	private const PRIVATE_KEYS = array( 'user_email', 'user_pass', 'user_login', 'user_activation_key', 'post_password', self::TYPE_KEY );
	private const MAX_DEPTH    = 32;

	/** Posts may refer to each other, so only this many are embedded in one another. */
	private const MAX_NESTED_POSTS = 3;

	/** @var int[] */
	private static array $open_posts = array();

	/** Whether every post, term and user comes with its whole record. Otherwise the frontend looks the public ones up. */
	private bool $embeds_records;

	/** Whether a published post is given even if its type has no pages. A field that refers to it makes it visible. */
	private bool $is_field;

	private function __construct( bool $embeds_records, bool $is_field ) {
		$this->embeds_records = $embeds_records;
		$this->is_field       = $is_field;
	}

	/**
	 * @param mixed $value
	 * @return mixed
	 */
	public static function meta( $value ) {
		return ( new self( false, false ) )->encode( $value, 0 );
	}

	/**
	 * @param mixed $value
	 * @return mixed
	 */
	public static function field( $value ) {
		return ( new self( false, true ) )->encode( $value, 0 );
	}

	/**
	 * @param mixed $value
	 * @return mixed
	 */
	public static function result( $value, bool $is_field ) {
		return ( new self( true, $is_field ) )->encode( $value, 0 );
	}

	public static function is_published( WP_Post $post ): bool {
		return 'publish' === $post->post_status && '' === $post->post_password && ! Post_Watcher::is_site_wide( $post->post_type );
	}

	/** Lets the frontend pass a post that it got from a field back to WordPress. The shared secret cannot forge one. */
	public static function access_token( WP_Post $post ): string {
		return wp_hash( 'wp-node-post-' . get_current_blog_id() . "-$post->ID" );
	}

	/**
	 * @param mixed $value
	 * @return mixed
	 */
	private function encode( $value, int $depth ) {
		if ( $value instanceof WP_Post ) {
			return $this->post( $value );
		}
		if ( $value instanceof WP_User ) {
			$fields = wp_array_slice_assoc( $value->to_array(), array( 'ID', 'display_name', 'user_nicename', 'user_url' ) );
			if ( $this->embeds_records && Content_Visibility::allows_user( $value->ID ) ) {
				return self::marked( 'user', Record_Serializer::user( $value ) );
			}
			return $this->embeds_records && ! $this->is_field ? null : $fields;
		}
		if ( $value instanceof WP_Term && $this->embeds_records && isset( Content_Visibility::taxonomies()[ $value->taxonomy ] ) ) {
			return self::marked( 'term', Record_Serializer::term( $value ) );
		}
		if ( $value instanceof WP_Error ) {
			return self::marked( 'error', array( (string) $value->get_error_code(), (string) $value->get_error_message() ) );
		}
		if ( $value instanceof WP_Comment ) {
			$public   = array( 'comment_ID', 'comment_post_ID', 'comment_parent', 'comment_author', 'comment_date', 'comment_content' );
			$is_shown = '1' === $value->comment_approved && Content_Visibility::allows_post( get_post( (int) $value->comment_post_ID ) );
			return $is_shown ? wp_array_slice_assoc( $value->to_array(), $public ) : null;
		}
		if ( is_array( $value ) || is_object( $value ) ) {
			return $depth < self::MAX_DEPTH ? $this->members( is_array( $value ) ? $value : get_object_vars( $value ), $depth ) : null;
		}
		return is_resource( $value ) || ( is_float( $value ) && ! is_finite( $value ) ) ? null : $value;
	}

	/** A post that a visitor may not see is left out of its list. */
	private function members( array $members, int $depth ): array {
		$encoded = array();
		foreach ( array_diff_key( $members, array_flip( self::PRIVATE_KEYS ) ) as $key => $member ) {
			$value = $this->encode( $member, $depth + 1 );
			if ( null !== $value || ! is_int( $key ) || ! is_object( $member ) ) {
				$encoded[ $key ] = $value;
			}
		}
		return array_keys( $members ) === array_keys( array_values( $members ) ) ? array_values( $encoded ) : $encoded;
	}

	private function post( WP_Post $post ): ?array {
		$is_public = Content_Visibility::allows_post( $post ) || Post_Preview::is_previewing( $post );
		$fields    = array( 'ID', 'post_type', 'post_name', 'post_title', 'post_date', 'post_parent', 'post_author' );
		$summary   = wp_array_slice_assoc( $post->to_array(), $fields );
		if ( $is_public && ! $this->embeds_records ) {
			return $summary;
		}
		$is_nested = in_array( $post->ID, self::$open_posts, true ) || count( self::$open_posts ) >= self::MAX_NESTED_POSTS;
		if ( ! $is_public && ( ! $this->is_field || ! self::is_published( $post ) || $is_nested ) ) {
			return null;
		}

		self::$open_posts[] = $post->ID;
		$record             = Record_Serializer::post( $post );
		if ( ! $is_public ) {
			$record['content']     = Content_Renderer::render( $post, array( 'whole' => true ) )['html'];
			$record['accessToken'] = self::access_token( $post );
		}
		array_pop( self::$open_posts );
		return self::marked( 'post', $record ) + $summary;
	}

	private static function marked( string $type, array $record ): array {
		return array( self::TYPE_KEY => $type ) + compact( 'record' );
	}
}
