<?php
/**
 * Serves the frontend's requests for posts.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;
use WP_Query;

/** Params are mapped to WP_Query's arguments one by one, so a request cannot set a status, a password or SQL. */
final class Posts_Controller {
	private const LIST_PARAMS     = array(
		'ids'            => 'post__in',
		'excludeIds'     => 'post__not_in',
		'slugs'          => 'post_name__in',
		'parents'        => 'post_parent__in',
		'excludeParents' => 'post_parent__not_in',
		'authors'        => 'author__in',
		'excludeAuthors' => 'author__not_in',
	);
	private const SORT_KEYS = array(
		'id'            => 'ID',
		'slug'          => 'name',
		'include'       => 'post__in',
		'include_slugs' => 'post_name__in',
	);
	private const META_PARAMS = array( 'meta_key', 'meta_value', 'meta_compare', 'meta_type', 'meta_query' );
	private const DATE_PARAMS = array(
		'after'          => array( 'after', 'post_date' ),
		'before'         => array( 'before', 'post_date' ),
		'modifiedAfter'  => array( 'after', 'post_modified' ),
		'modifiedBefore' => array( 'before', 'post_modified' ),
	);

	public static function get_items( array $params ): array {
		$args = self::to_query_args( $params );
		if ( ! $args ) {
			return self::to_response( array(), 0, true );
		}
		if ( ! empty( $params['isById'] ) ) {
			return self::get_by_id( $args['post__in'], $args['post_type'] );
		}
		$query = Read_Recorder::own_query( static fn (): WP_Query => new WP_Query( $args ) );
		return self::to_response( $query->posts, $query->found_posts, ! empty( $params['summary'] ) );
	}

	/** As get_post(), which no plugin limits to one language as it does a query. */
	private static function get_by_id( array $ids, array $types ): array {
		Read_Recorder::own_query( static fn () => _prime_post_caches( $ids ) );
		$is_wanted = static fn ( ?WP_Post $post ): bool => $post && in_array( $post->post_type, $types, true );
		$posts     = array_filter( array_map( 'get_post', array_filter( $ids ) ), $is_wanted );
		return self::to_response( $posts, count( $posts ), false );
	}

	/** The post before or after another. */
	public static function get_adjacent( array $params ): array {
		$post = get_post( (int) ( $params['id'] ?? 0 ) );
		if ( ! Content_Visibility::allows_post( $post ) ) {
			return self::to_response( array(), 0, true );
		}
		$find  = static fn () => self::adjacent_post(
			! empty( $params['inSameTerm'] ),
			wp_parse_id_list( $params['excluded'] ?? array() ),
			'before' === ( $params['side'] ?? '' ),
			(string) ( $params['taxonomy'] ?? 'category' )
		);
		$found = array_filter( array( Content_Renderer::with_post( $post, $find ) ) );
		return self::to_response( $found, count( $found ), false );
	}

	/**
	 * @param mixed ...$args The arguments of get_adjacent_post().
	 * @return WP_Post|string|null
	 */
	public static function adjacent_post( ...$args ) {
		return Read_Recorder::own_query( static fn () => get_adjacent_post( ...$args ) );
	}

	/** @param WP_Post[] $posts */
	private static function to_response( array $posts, int $total, bool $summary ): array {
		$visible = array_values( array_filter( $posts, array( Content_Visibility::class, 'allows_post' ) ) );
		$records = array_map( array( Record_Serializer::class, $summary ? 'summary' : 'post' ), $visible );
		return array(
			'posts'   => $records,
			'total'   => $total - count( $posts ) + count( $visible ),
			'related' => Record_Serializer::related( $summary ? array() : $records ),
		);
	}

	/** Returns null if no post can match, because WP_Query treats an empty list as no condition. */
	private static function to_query_args( array $params ): ?array {
		$types = array_keys( Content_Visibility::post_types( (array) ( $params['types'] ?? array() ) ) );
		$args  = array(
			'post_type'           => $types,
			'post_status'         => in_array( 'attachment', $types, true ) ? array( 'publish', 'inherit' ) : 'publish',
			'posts_per_page'      => (int) ( $params['limit'] ?? -1 ),
			'offset'              => (int) ( $params['offset'] ?? 0 ),
			'post_mime_type'      => (string) ( $params['mimeType'] ?? '' ),
			'ignore_sticky_posts' => true,
			'suppress_filters'    => true,
			'tax_query'           => self::tax_query( $params ),
			'date_query'          => array(),
		);
		foreach ( array_intersect_key( self::LIST_PARAMS, $params ) as $name => $argument ) {
			$args[ $argument ] = array_map( 'slugs' === $name ? 'strval' : 'intval', (array) $params[ $name ] );
		}
		foreach ( array_intersect_key( self::DATE_PARAMS, $params ) as $name => list( $side, $column ) ) {
			$args['date_query'][] = array(
				$side    => (string) $params[ $name ],
				'column' => $column,
			);
		}
		if ( isset( $params['search'] ) ) {
			$args['s'] = wp_slash( (string) $params['search'] );
		}
		if ( ! empty( $params['sticky'] ) ) {
			$sticky           = (array) get_option( 'sticky_posts' );
			$args['post__in'] = array_intersect( $sticky, $args['post__in'] ?? $sticky );
		}
		if ( isset( $params['meta'] ) ) {
			$args += wp_array_slice_assoc( (array) $params['meta'], self::META_PARAMS );
			// A meta query could reveal the meta values of password-protected posts.
			$args['has_password'] = false;
		}
		$needed = wp_array_slice_assoc( $args, array( 'post_type', 'post__in', 'post_name__in', 'post_parent__in', 'author__in' ) );
		return in_array( array(), $needed, true ) ? null : $args + self::order( (array) ( $params['order'] ?? array() ) );
	}

	private static function order( array $sorts ): array {
		$keys = array();
		foreach ( $sorts as list( $key, $direction ) ) {
			$keys[ self::SORT_KEYS[ $key ] ?? $key ] = $direction;
		}
		// WP_Query accepts some keys, such as relevance, only as a string and not in an array.
		return array(
			'orderby' => count( $keys ) > 1 ? $keys : (string) ( key( $keys ) ?? 'date' ),
			'order'   => (string) ( current( $keys ) ?: 'desc' ),
		);
	}

	private static function tax_query( array $params ): array {
		$clauses = array( 'relation' => 'OR' === ( $params['termRelation'] ?? '' ) ? 'OR' : 'AND' );
		foreach ( (array) ( $params['terms'] ?? array() ) as $filter ) {
			$is_known  = isset( Content_Visibility::taxonomies()[ $filter['taxonomy'] ] ) && $filter['ids'];
			$clauses[] = array(
				'taxonomy'         => $is_known ? $filter['taxonomy'] : 'category',
				'terms'            => $is_known ? wp_parse_id_list( $filter['ids'] ) : array(),
				'operator'         => $is_known || 'NOT IN' === $filter['operator'] ? $filter['operator'] : 'IN',
				'include_children' => (bool) $filter['children'],
			);
		}
		if ( empty( $params['format'] ) ) {
			return $clauses;
		}
		$format = array(
			'taxonomy' => 'post_format',
			'field'    => 'slug',
			'terms'    => 'post-format-' . $params['format'],
		);
		return count( $clauses ) > 1 ? array( $format, $clauses ) : array( $format );
	}
}
