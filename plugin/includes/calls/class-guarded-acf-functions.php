<?php
/**
 * Runs ACF’s functions, for real fields of owners that a visitor may see.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;

/** ACF's own functions read any meta key or option that a name and an owner spell out. Arguments are those of ACF. */
final class Guarded_Acf_Functions {
	/** The settings of a field that a template uses. Others may hold an API key. */
	private const SETTINGS = '/^(?:ID|key|label|_?name|type|value|instructions|required|choices|default_value|placeholder|prepend|append'
		. '|min|max|step|multiple|return_format|display_format|post_type|taxonomy|wrapper|parent|menu_order|sub_fields|layouts)$/';

	/**
	 * @param mixed $owner
	 * @return mixed
	 */
	public static function get_field( string $selector, $owner = false, bool $format = true, bool $escape = false ) {
		return self::is_field( $selector, $owner ) ? get_field( $selector, $owner, $format, $escape ) : null;
	}

	/** @param mixed $owner */
	public static function the_field( string $selector, $owner = false, bool $format = true ): void {
		if ( self::is_field( $selector, $owner ) ) {
			the_field( $selector, $owner, $format );
		}
	}

	/**
	 * @param mixed $owner
	 * @return array|false
	 */
	public static function get_fields( $owner = false, bool $format = true ) {
		return self::is_visible( $owner ) ? get_fields( $owner, $format ) : false;
	}

	/**
	 * @param mixed $owner
	 * @return array|false
	 */
	public static function get_field_object( string $selector, $owner = false, bool $format = true, bool $load = true ) {
		return self::is_field( $selector, $owner ) ? self::settings( get_field_object( $selector, $owner, $format, $load ) ) : false;
	}

	/**
	 * @param mixed $owner
	 * @return array|false
	 */
	public static function get_field_objects( $owner = false, bool $format = true ) {
		$fields = self::is_visible( $owner ) ? get_field_objects( $owner, $format ) : false;
		return $fields ? array_map( array( self::class, 'settings' ), $fields ) : false;
	}

	/** The site's field groups, for `wp-node types`. */
	public static function get_definitions(): array {
		$describe = static function ( array $field ) use ( &$describe ): array {
			$members = array_map( $describe, array_values( (array) ( $field['sub_fields'] ?? $field['layouts'] ?? array() ) ) );
			$kept    = array( 'key', 'name', 'type', 'return_format', 'multiple', 'field_type' );
			return wp_array_slice_assoc( $field, $kept ) + compact( 'members' );
		};
		$groups   = function_exists( 'acf_get_field_groups' ) ? acf_get_field_groups() : array();
		$fields   = array_map( static fn ( $group ): array => acf_get_fields( $group ) ?: array(), array_values( $groups ) );
		return array_map( $describe, array_merge( ...$fields ) );
	}

	private static function settings( array $field ): array {
		$kept = wp_array_slice_assoc( $field, preg_grep( self::SETTINGS, array_keys( $field ) ) );
		foreach ( wp_array_slice_assoc( $kept, array( 'sub_fields', 'layouts' ) ) as $name => $members ) {
			$kept[ $name ] = array_map( array( self::class, 'settings' ), (array) $members );
		}
		return $kept;
	}

	/** @param mixed $owner */
	private static function is_field( string $selector, $owner ): bool {
		return self::is_visible( $owner ) && get_field_object( $selector, $owner, false, false );
	}

	/** @param mixed $owner */
	private static function is_visible( $owner ): bool {
		if ( ! function_exists( 'get_field_object' ) ) {
			return false;
		}
		if ( ! $owner || $owner instanceof WP_Post || is_numeric( $owner ) ) {
			// Without a current post, ACF uses the queried object.
			$post = $owner ? get_post( $owner ) : ( get_post() ?? get_post( is_singular() || is_home() ? get_queried_object() : null ) );
			return $post ? self::is_visible_post( $post, ! is_numeric( $owner ) || ! $owner ) : ! $owner;
		}
		if ( is_string( $owner ) && preg_match( '/^(.+)_(\d+)$/D', $owner, $match ) && ! self::is_options_page( $owner ) ) {
			if ( 'post' === $match[1] ) {
				return (int) $match[2] > 0 && self::is_visible( $match[2] );
			}
			$type = 'term' === $match[1] || taxonomy_exists( $match[1] ) ? 'term' : $match[1];
			return is_object( Call_Arguments::decode( array( Value_Encoder::TYPE_KEY => $type ) + array( 'id' => $match[2] ) ) );
		}
		// A term or a user has been checked when it was decoded.
		return is_object( $owner ) || ( is_string( $owner ) && self::is_options_page( $owner ) );
	}

	/** @param bool $is_checked Whether the post is the current one or a decoded argument. */
	private static function is_visible_post( WP_Post $post, bool $is_checked ): bool {
		$is_menu_item = 'nav_menu_item' === $post->post_type && 'publish' === $post->post_status;
		$is_current   = ( get_post()->ID ?? 0 ) === $post->ID;
		return ! post_password_required( $post ) && ( $is_checked || $is_current || $is_menu_item || Call_Arguments::post( $post->ID ) );
	}

	private static function is_options_page( string $owner ): bool {
		$pages = function_exists( 'acf_get_options_pages' ) ? acf_get_options_pages() : array();
		return in_array( $owner, array_merge( array( 'option', 'options' ), array_column( $pages ?: array(), 'post_id' ) ), true );
	}
}
