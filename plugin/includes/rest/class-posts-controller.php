<?php
/**
 * Answers the server's questions about posts.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;
use WP_Query;

/** The question is not WP_Query's own arguments, so nothing in it can name a status, a password or SQL. */
final class Posts_Controller {
	private const LISTS     = array(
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
	private const META      = array( 'meta_key', 'meta_value', 'meta_compare', 'meta_type', 'meta_query' );
	private const DATES     = array(
		'after'          => array( 'after', 'post_date' ),
		'before'         => array( 'before', 'post_date' ),
		'modifiedAfter'  => array( 'after', 'post_modified' ),
		'modifiedBefore' => array( 'before', 'post_modified' ),
	);

	public static function answer( array $question ): array {
		$args = self::to_args( $question );
		if ( ! $args ) {
			return self::describe( array(), 0, true );
		}
		$query = new WP_Query( $args );
		return self::describe( $query->posts, $query->found_posts, ! empty( $question['summary'] ) );
	}

	/** The post before or after another. */
	public static function adjacent( array $question ): array {
		$post = get_post( (int) ( $question['id'] ?? 0 ) );
		if ( ! Content_Visibility::allows( $post ) ) {
			return self::describe( array(), 0, true );
		}
		$find  = static fn () => get_adjacent_post(
			! empty( $question['inSameTerm'] ),
			wp_parse_id_list( $question['excluded'] ?? array() ),
			'before' === ( $question['side'] ?? '' ),
			(string) ( $question['taxonomy'] ?? 'category' )
		);
		$found = array_filter( array( Content_Renderer::as_current( $post, $find ) ) );
		return self::describe( $found, count( $found ), false );
	}

	/** @param WP_Post[] $posts */
	private static function describe( array $posts, int $total, bool $summary ): array {
		$visible = array_values( array_filter( $posts, array( Content_Visibility::class, 'allows' ) ) );
		$records = array_map( array( Record_Serializer::class, $summary ? 'summary' : 'post' ), $visible );
		return array(
			'posts'   => $records,
			'total'   => $total - count( $posts ) + count( $visible ),
			'related' => Record_Serializer::related( $summary ? array() : $records ),
		);
	}

	/** Null where nothing can match, since WP_Query takes an empty list to mean no condition. */
	private static function to_args( array $question ): ?array {
		$types = array_keys( Content_Visibility::types( (array) ( $question['types'] ?? array() ) ) );
		$args  = array(
			'post_type'           => $types,
			'post_status'         => in_array( 'attachment', $types, true ) ? array( 'publish', 'inherit' ) : 'publish',
			'posts_per_page'      => (int) ( $question['limit'] ?? -1 ),
			'offset'              => (int) ( $question['offset'] ?? 0 ),
			'post_mime_type'      => (string) ( $question['mimeType'] ?? '' ),
			'ignore_sticky_posts' => true,
			'suppress_filters'    => true,
			'tax_query'           => self::tax_query( $question ),
			'date_query'          => array(),
		);
		foreach ( array_intersect_key( self::LISTS, $question ) as $name => $argument ) {
			$args[ $argument ] = array_map( 'slugs' === $name ? 'strval' : 'intval', (array) $question[ $name ] );
		}
		foreach ( array_intersect_key( self::DATES, $question ) as $name => list( $side, $column ) ) {
			$args['date_query'][] = array(
				$side    => (string) $question[ $name ],
				'column' => $column,
			);
		}
		if ( isset( $question['search'] ) ) {
			$args['s'] = wp_slash( (string) $question['search'] );
		}
		if ( ! empty( $question['sticky'] ) ) {
			$sticky           = (array) get_option( 'sticky_posts' );
			$args['post__in'] = array_intersect( $sticky, $args['post__in'] ?? $sticky );
		}
		if ( isset( $question['meta'] ) ) {
			$args += wp_array_slice_assoc( (array) $question['meta'], self::META );
			// Asking which posts have a value would reveal that value.
			$args['has_password'] = false;
		}
		$needed = wp_array_slice_assoc( $args, array( 'post_type', 'post__in', 'post_name__in', 'post_parent__in', 'author__in' ) );
		return in_array( array(), $needed, true ) ? null : $args + self::order( (array) ( $question['order'] ?? array() ) );
	}

	private static function order( array $sorts ): array {
		$keys = array();
		foreach ( $sorts as list( $key, $direction ) ) {
			$keys[ self::SORT_KEYS[ $key ] ?? $key ] = $direction;
		}
		// WP_Query knows some keys, such as relevance, only as a string.
		return array(
			'orderby' => count( $keys ) > 1 ? $keys : (string) ( key( $keys ) ?? 'date' ),
			'order'   => (string) ( current( $keys ) ?: 'desc' ),
		);
	}

	private static function tax_query( array $question ): array {
		$clauses = array( 'relation' => 'OR' === ( $question['termRelation'] ?? '' ) ? 'OR' : 'AND' );
		foreach ( (array) ( $question['terms'] ?? array() ) as $filter ) {
			$is_known  = isset( Content_Visibility::taxonomies()[ $filter['taxonomy'] ] ) && $filter['ids'];
			$clauses[] = array(
				'taxonomy'         => $is_known ? $filter['taxonomy'] : 'category',
				'terms'            => $is_known ? wp_parse_id_list( $filter['ids'] ) : array(),
				'operator'         => $is_known || 'NOT IN' === $filter['operator'] ? $filter['operator'] : 'IN',
				'include_children' => (bool) $filter['children'],
			);
		}
		if ( empty( $question['format'] ) ) {
			return $clauses;
		}
		$format = array(
			'taxonomy' => 'post_format',
			'field'    => 'slug',
			'terms'    => 'post-format-' . $question['format'],
		);
		return count( $clauses ) > 1 ? array( $format, $clauses ) : array( $format );
	}
}
