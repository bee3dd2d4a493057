<?php
/**
 * Runs a theme’s queries with any arguments, for published posts only.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;
use WP_Query;

final class Guarded_Queries {
	/** These would widen a query, or reveal a password. */
	private const REMOVED_ARGS = array( 'perm', 'post_password', 'preview', 'fields', 'post_status' );

	/** @param array|string $args */
	public static function query( $args = array() ): array {
		$args  = wp_parse_args( $args );
		$query = new WP_Query();
		// WordPress widens a search to types that a visitor may not read, and the totals would count their posts.
		$types = implode( "','", esc_sql( array_keys( Content_Visibility::post_types() ) ) );
		$limit = static fn ( $where, $asking ) =>
			$asking === $query ? " AND {$GLOBALS['wpdb']->posts}.post_type IN ('$types') $where" : $where;
		add_filter( 'posts_where', $limit, 10, 2 );
		$query->query( array( 'suppress_filters' => false ) + self::restrict( $args ) );
		remove_filter( 'posts_where', $limit );
		$posts = self::visible( $query->posts, $args );
		return array(
			'posts'         => $posts,
			'post_count'    => count( $posts ),
			'found_posts'   => max( 0, $query->found_posts - count( $query->posts ) + count( $posts ) ),
			'max_num_pages' => (int) $query->max_num_pages,
		);
	}

	/** @param array|string $args */
	public static function get_posts( $args = array() ): array {
		$args = wp_parse_args( $args );
		return self::visible( get_posts( self::restrict( $args ) ), $args );
	}

	/** @param array|string|int|WP_Post $args */
	public static function get_children( $args = array() ): array {
		$parent   = $args instanceof WP_Post ? $args->ID : ( is_numeric( $args ) ? (int) $args : null );
		$defaults = array(
			'numberposts' => -1,
			'post_type'   => 'any',
			'post_parent' => $parent ?? ( $args ? 0 : (int) ( get_post()->post_parent ?? 0 ) ),
			'post_status' => 'any',
		);
		return self::get_posts( wp_parse_args( null === $parent ? $args : array(), $defaults ) );
	}

	/**
	 * @param mixed           $output Ignored: the result is always a post.
	 * @param string|string[] $type
	 */
	public static function get_page_by_title( string $title, $output = null, $type = 'page' ): ?WP_Post {
		$args = array(
			'post_type' => $type,
			'orderby'   => 'ID',
			'order'     => 'ASC',
		);
		return self::get_posts( $args + compact( 'title' ) )[0] ?? null;
	}

	private static function restrict( array $args ): array {
		if ( array_diff( wp_parse_list( $args['post_status'] ?? array() ), array( 'publish', 'inherit', 'any' ) ) ) {
			throw new Call_Refused( 'A query can ask only for published posts. Remove post_status.' );
		}
		$asked = array_map( 'sanitize_key', wp_parse_list( ( $args['post_type'] ?? '' ) ?: array() ) );
		$types = array_keys( Content_Visibility::post_types( in_array( 'any', $asked, true ) ? null : $asked ) );
		foreach ( array_filter( array_diff( $asked, $types ), 'post_type_exists' ) as $type ) {
			throw Permission_Requests::refuse( 'post type', $type );
		}
		$statuses            = wp_parse_list( $args['post_status'] ?? array() );
		$has_files           = in_array( 'attachment', $asked, true ) || array_intersect( array( 'inherit', 'any' ), $statuses );
		$args                = array_diff_key( $args, array_flip( self::REMOVED_ARGS ) );
		$args['post_status'] = $has_files ? array( 'publish', 'inherit' ) : 'publish';
		// Comparing meta or content could reveal what a password protects.
		$compares = array_filter( wp_array_slice_assoc( $args, array( 'meta_value', 'meta_query', 'search_columns' ) ) );
		return $compares ? array( 'has_password' => false ) + $args : $args;
	}

	private static function visible( array $posts, array $args ): array {
		$visible = array_values( array_filter( array_map( 'get_post', $posts ), array( Content_Visibility::class, 'allows_post' ) ) );
		return 'ids' === ( $args['fields'] ?? '' ) ? array_column( $visible, 'ID' ) : $visible;
	}
}
