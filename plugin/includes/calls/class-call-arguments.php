<?php
/**
 * Turns a call’s JSON arguments into PHP values, and checks them.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;

final class Call_Arguments {
	/** Argument names with which WordPress's functions take a callback, or widen a query beyond published posts. */
	private const UNSAFE_NAME = '/callback|_cb$|^(?:walker|post_status|perm|post_password)$/i';

	/**
	 * The only objects that result are posts, terms and users that a visitor may see.
	 *
	 * @param mixed $value
	 * @return mixed
	 */
	public static function decode( $value ) {
		if ( ! is_array( $value ) ) {
			return $value;
		}
		$id = (int) ( $value['id'] ?? 0 );
		switch ( $value[ Value_Encoder::TYPE_KEY ] ?? null ) {
			case null:
				return array_map( array( self::class, 'decode' ), $value );
			case 'post':
				return self::post( $id, (string) ( $value['accessToken'] ?? '' ) );
			case 'term':
				$term = get_term( $id );
				return $term instanceof \WP_Term && isset( Content_Visibility::taxonomies()[ $term->taxonomy ] ) ? $term : null;
			case 'user':
				return Content_Visibility::allows_user( $id ) ? get_userdata( $id ) : null;
			default:
				return null;
		}
	}

	/** The main query's posts come first, because a preview or a plugin may have changed them. */
	public static function post( int $id, string $token = '' ): ?WP_Post {
		$post       = array_column( (array) $GLOBALS['wp_the_query']->posts, null, 'ID' )[ $id ] ?? ( $id > 0 ? get_post( $id ) : null );
		$is_granted = $post && Value_Encoder::is_published( $post ) && hash_equals( Value_Encoder::access_token( $post ), $token );
		return $is_granted || Main_Query_Serializer::may_show( $post ) ? $post : null;
	}

	/**
	 * Throws if one argument could hand over a callback. WordPress also takes arguments as a query string.
	 *
	 * @param mixed $value
	 */
	public static function check( $value ): void {
		if ( is_string( $value ) ) {
			$value = wp_parse_args( $value );
		}
		foreach ( is_array( $value ) ? $value : array() as $name => $member ) {
			$is_hidden_taxonomy = 'taxonomy' === $name && array_diff( (array) $member, array_keys( Content_Visibility::taxonomies() ) );
			if ( $is_hidden_taxonomy || ( $member && preg_match( self::UNSAFE_NAME, (string) $name ) ) ) {
				throw new Call_Refused( "The argument $name cannot be passed to WordPress. Wrap the call in a function, and allow that." );
			}
			if ( is_array( $member ) ) {
				self::check( $member );
			}
		}
	}

	/**
	 * @param mixed $value
	 * @return int[] Every number in the arguments, each of which may be a post's id.
	 */
	public static function numbers( $value ): array {
		if ( is_array( $value ) ) {
			return array_merge( ...array_map( array( self::class, 'numbers' ), array_values( $value ) ) );
		}
		return is_scalar( $value ) ? array( abs( (int) $value ) ) : array();
	}
}
