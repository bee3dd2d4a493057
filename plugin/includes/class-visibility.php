<?php
/**
 * What a logged-out visitor's page could show.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;

/** Every route asks here, since the secret opens no more than this. */
final class Visibility {
	/** @return array<string, \WP_Post_Type> */
	public static function types(): array {
		return array_filter(
			get_post_types( array(), 'objects' ),
			static fn ( $type ): bool => is_post_type_viewable( $type ) || ( $type->show_in_rest && ! $type->_builtin )
		);
	}

	/** @return array<string, \WP_Taxonomy> */
	public static function taxonomies(): array {
		return array_filter(
			get_taxonomies( array(), 'objects' ),
			static fn ( $taxonomy ): bool => 'post_format' !== $taxonomy->name
				&& ( is_taxonomy_viewable( $taxonomy ) || ( $taxonomy->show_in_rest && ! $taxonomy->_builtin ) )
		);
	}

	/** @return string[] */
	public static function taxonomies_of( string $type ): array {
		return array_values( array_intersect( get_object_taxonomies( $type ), array_keys( self::taxonomies() ) ) );
	}

	public static function allows( ?WP_Post $post ): bool {
		if ( ! $post || ! isset( self::types()[ $post->post_type ] ) ) {
			return false;
		}
		// An attachment has the status of its parent.
		return is_post_status_viewable( get_post_status( $post ) )
			|| ( 'inherit' === $post->post_status && 'attachment' === $post->post_type && self::is_featured( $post ) );
	}

	public static function allows_user( int $id ): bool {
		return user_can( $id, 'edit_posts' ) || count_user_posts( $id, array_keys( self::types() ), true ) > 0;
	}

	private static function is_featured( WP_Post $image ): bool {
		$args = array(
			'post_type'   => array_keys( self::types() ),
			'meta_key'    => '_thumbnail_id',
			'meta_value'  => $image->ID,
			'numberposts' => 1,
			'fields'      => 'ids',
		);
		return array() !== get_posts( $args );
	}
}
