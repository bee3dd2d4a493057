<?php
/**
 * Reads meta and ACF fields, and removes what visitors must not see.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Block;
use WP_Post;
use WP_Term;
use WP_User;

final class Custom_Fields {
	/**
	 * The meta that is registered for REST. For posts and terms, also every key that is not protected.
	 *
	 * @param string $meta_type 'post', 'term' or 'user'.
	 * @param string $subtype   The post type or taxonomy.
	 */
	public static function meta( string $meta_type, int $id, string $subtype = '' ): object {
		$registered = array_filter(
			get_registered_meta_keys( $meta_type ) + get_registered_meta_keys( $meta_type, $subtype ),
			static fn ( array $args ): bool => $args['show_in_rest']
				&& array( 'edit' ) !== ( $args['show_in_rest']['schema']['context'] ?? null )
		);
		$stored = 'user' === $meta_type ? array() : array_keys( get_metadata( $meta_type, $id ) ?: array() );
		$public = array_filter( $stored, static fn ( $key ): bool => ! is_protected_meta( (string) $key, $meta_type ) );

		/** Filters the meta keys of a post, term or user that the frontend may read. */
		$keys   = apply_filters( 'wp_node_meta_keys', array_merge( array_keys( $registered ), $public ), $meta_type, $id );
		$values = array();
		foreach ( $keys as $key ) {
			$values[ $key ] = Value_Encoder::meta( (array) get_metadata( $meta_type, $id, (string) $key ) );
		}
		return (object) $values;
	}

	/**
	 * A record's `fields`. With `fieldsEnqueue`, a view must read them with a call, which brings their scripts to its page.
	 *
	 * @param WP_Post|WP_Term|WP_User $owner
	 */
	public static function acf( object $owner ): array {
		if ( ! function_exists( 'get_fields' ) ) {
			return array( 'fields' => (object) Value_Encoder::field( self::rest_field( $owner ) ?? array() ) );
		}
		list( $values, $queues ) = Enqueued_Assets::isolate( static fn () => get_fields( $owner ) );
		$fields                  = array( 'fields' => (object) ( is_array( $values ) ? Value_Encoder::field( $values ) : array() ) );
		return array_filter( $queues ) ? $fields + array( 'fieldsEnqueue' => true ) : $fields;
	}

	/** Without ACF, another plugin may register the REST field `acf`, which WordPress's own REST API would show. */
	private static function rest_field( object $owner ): ?array {
		$type     = $owner instanceof WP_Post ? $owner->post_type : ( $owner instanceof WP_Term ? $owner->taxonomy : 'user' );
		$callback = $GLOBALS['wp_rest_additional_fields'][ 'post_tag' === $type ? 'tag' : $type ]['acf']['get_callback'] ?? null;
		$id       = $owner instanceof WP_Term ? $owner->term_id : $owner->ID;
		return $callback ? (array) $callback( array( 'id' => $id ), 'acf', new \WP_REST_Request(), $type ) : null;
	}

	/** The formatted fields of an ACF block, or null for any other block. */
	public static function of_block( WP_Block $block ): ?object {
		if ( ! function_exists( 'acf_has_block_type' ) || ! acf_has_block_type( $block->name ) ) {
			return null;
		}
		$attributes = array( 'name' => $block->name ) + $block->attributes;
		$id         = acf_ensure_block_id_prefix( acf_get_block_id( $attributes, $block->context ) );
		acf_setup_meta( (array) ( $attributes['data'] ?? array() ), $id, true );
		$values = get_fields();
		acf_reset_meta( $id );
		return (object) Value_Encoder::field( $values ?: array() );
	}
}
