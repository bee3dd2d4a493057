<?php
/**
 * Decides which posts, terms and users a logged-out visitor may see.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;
use WP_Post_Type;
use WP_Taxonomy;

/** Every route checks here, because the secret must give access to nothing more than a visitor may see. */
final class Content_Visibility {
	/**
	 * @param string[]|null $names If given, only these post types are considered.
	 * @return array<string, WP_Post_Type>
	 */
	public static function post_types( ?array $names = null ): array {
		$types = get_post_types( array(), 'objects' );
		return array_filter(
			null === $names ? $types : wp_array_slice_assoc( $types, array_filter( $names, 'is_string' ) ),
			static fn ( WP_Post_Type $type ): bool => self::is_public_type( $type )
				|| ( self::is_in_rest( $type ) && Guest_Rest_Permissions::can_read_type( $type ) )
		);
	}

	/** Whether everyone may read the published posts of this type, whatever the REST API allows. */
	public static function is_public_type( WP_Post_Type $type ): bool {
		/** Filters the post types without pages of their own that the frontend may read. A final * matches any ending. */
		return is_post_type_viewable( $type )
			|| Wildcard_List::matches( (array) apply_filters( 'wp_node_post_types', array() ), $type->name );
	}

	/** @return array<string, WP_Taxonomy> */
	public static function taxonomies(): array {
		return array_filter( get_taxonomies( array(), 'objects' ), array( self::class, 'allows_taxonomy' ) );
	}

	/** @return string[] */
	public static function taxonomies_of( string $type ): array {
		return array_keys( array_filter( get_object_taxonomies( $type, 'objects' ), array( self::class, 'allows_taxonomy' ) ) );
	}

	public static function allows_post( ?WP_Post $post ): bool {
		$type = $post ? get_post_type_object( $post->post_type ) : null;
		if ( ! $type ) {
			return false;
		}
		if ( ! self::is_public_type( $type ) && ! ( self::is_in_rest( $type ) && Guest_Rest_Permissions::can_read_post( $post ) ) ) {
			return false;
		}
		// An attachment has the status of its parent.
		return is_post_status_viewable( get_post_status( $post ) )
			|| ( 'inherit' === $post->post_status && 'attachment' === $post->post_type && self::is_shown_elsewhere( $post ) );
	}

	public static function allows_user( int $id ): bool {
		$count = static fn (): int => (int) count_user_posts( $id, array_keys( self::post_types() ), true );
		return user_can( $id, 'edit_posts' ) || Read_Recorder::own_query( $count ) > 0;
	}

	private static function allows_taxonomy( WP_Taxonomy $taxonomy ): bool {
		return 'post_format' !== $taxonomy->name && (
			is_taxonomy_viewable( $taxonomy )
			|| ( self::is_in_rest( $taxonomy ) && Guest_Rest_Permissions::can_read_taxonomy( $taxonomy ) )
		);
	}

	/** @param WP_Post_Type|WP_Taxonomy $type */
	private static function is_in_rest( object $type ): bool {
		return $type->show_in_rest && ! $type->_builtin;
	}

	private static function is_shown_elsewhere( WP_Post $image ): bool {
		return self::is_featured_image( $image ) || Attachment_Usage::is_used( $image->ID );
	}

	private static function is_featured_image( WP_Post $image ): bool {
		$args = array(
			'post_type'   => array_keys( self::post_types() ),
			'meta_key'    => '_thumbnail_id',
			'meta_value'  => $image->ID,
			'numberposts' => 1,
			'fields'      => 'ids',
		);
		return array() !== get_posts( $args );
	}
}
