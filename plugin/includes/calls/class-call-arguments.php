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
	private const UNSAFE_NAME = '/^(?!data-).*(?:callback|_cb$)|^(?:walker|post_status|perm|post_password)$/is';

	private const LIST_NAME = '/args|^(?:attr|instance|options)$/';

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
		if ( ! isset( $value[ Value_Encoder::TYPE_KEY ] ) ) {
			return array_map( array( self::class, 'decode' ), $value );
		}
		$id = (int) ( $value['id'] ?? 0 );
		switch ( $value[ Value_Encoder::TYPE_KEY ] ) {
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

	/** The arguments by the names of the function's parameters, which tell what each is for. */
	public static function by_name( callable $callback, array $args ): array {
		$names = array_column( ( new \ReflectionFunction( \Closure::fromCallable( $callback ) ) )->getParameters(), 'name' );
		return array_combine( array_slice( $names, 0, count( $args ) ) + array_keys( $args ), $args );
	}

	/** Throws if an argument, at any depth, could hand over a callback or name something that a visitor may not read. */
	public static function check( array $args, bool $is_list = false ): void {
		foreach ( $args as $name => $value ) {
			// In a list of arguments, no taxonomy means all of them.
			if ( $value ? self::is_unsafe( (string) $name, $value ) : $is_list && 'taxonomy' === $name ) {
				throw new Call_Refused( "The argument $name cannot be passed to WordPress. Wrap the call in a function, and allow that." );
			}
			self::check( self::members( (string) $name, $value ), true );
		}
	}

	/** Whether an argument that is named for a post or a user has the id of one that a visitor may not see. */
	public static function names_hidden_record( array $args ): bool {
		foreach ( $args as $name => $value ) {
			$id   = is_scalar( $value ) ? abs( (int) $value ) : 0;
			$post = $id && preg_match( '/^(?:(?:post|page|attachment)(?:_id)?|id)$/i', (string) $name ) ? get_post( $id ) : null;
			if ( $post && ( get_post()->ID ?? 0 ) !== $id && ! self::post( $id ) ) {
				return true;
			}
			if ( $id && preg_match( '/^(?:author|user)_?id$/i', (string) $name ) && ! Content_Visibility::allows_user( $id ) ) {
				return true;
			}
			if ( self::names_hidden_record( self::members( (string) $name, $value ) ) ) {
				return true;
			}
		}
		return false;
	}

	/**
	 * WordPress also takes a list of arguments as a query string.
	 *
	 * @param mixed $value
	 */
	private static function members( string $name, $value ): array {
		return is_array( $value ) || ( is_string( $value ) && preg_match( self::LIST_NAME, $name ) ) ? wp_parse_args( $value ) : array();
	}

	/** @param mixed $value */
	private static function is_unsafe( string $name, $value ): bool {
		$names = is_array( $value ) || is_string( $value ) ? array_filter( (array) $value, 'is_string' ) : array();
		if ( 'taxonomy' === $name ) {
			return (bool) array_diff( $names, array_keys( Content_Visibility::taxonomies() ) );
		}
		if ( in_array( $name, array( 'term', 'tag' ), true ) && is_numeric( $value ) ) {
			return self::is_unsafe( 'taxonomy', get_term( (int) $value )->taxonomy ?? array() );
		}
		if ( 'post_type' === $name ) {
			$hidden = array_diff( get_post_types(), array_keys( Content_Visibility::post_types() ) );
			return (bool) array_intersect( array_map( 'sanitize_key', $names ), $hidden );
		}
		return 1 === preg_match( self::UNSAFE_NAME, $name );
	}

	/**
	 * @param mixed $value
	 * @return int[] Every number in the arguments, each of which may be a post's id.
	 */
	public static function numbers( $value ): array {
		if ( is_array( $value ) || ( is_string( $value ) && preg_match( '/^\w+=/', $value ) ) ) {
			return array_merge( ...array_map( array( self::class, 'numbers' ), array_values( wp_parse_args( $value ) ) ) );
		}
		return is_scalar( $value ) && ! is_bool( $value ) ? array( abs( (int) $value ) ) : array();
	}
}
