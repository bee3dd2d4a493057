<?php
/**
 * Serves the frontend's requests for terms.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Terms_Controller {
	private const QUERY_ARGS = array(
		'ids'        => 'include',
		'excludeIds' => 'exclude',
		'slugs'      => 'slug',
		'parent'     => 'parent',
		'search'     => 'search',
		'order'      => 'order',
		'offset'     => 'offset',
		'limit'      => 'number',
	);

	public static function get_items( array $params ): array {
		$taxonomy = (string) ( $params['taxonomy'] ?? '' );
		$orderby  = (string) ( $params['orderby'] ?? 'name' );
		$is_empty = in_array( array(), wp_array_slice_assoc( $params, array( 'ids', 'slugs' ) ), true );
		if ( $is_empty || ! isset( Content_Visibility::taxonomies()[ $taxonomy ] ) ) {
			return array();
		}
		$args = array(
			'taxonomy'   => $taxonomy,
			'hide_empty' => ! empty( $params['hideEmpty'] ),
			'orderby'    => 'include_slugs' === $orderby ? 'slug__in' : $orderby,
		);
		foreach ( array_intersect_key( self::QUERY_ARGS, $params ) as $name => $argument ) {
			$args[ $argument ] = $params[ $name ];
		}
		$find  = static fn () => empty( $params['isById'] ) ? get_terms( $args ) : self::get_by_id( $args['include'], $taxonomy );
		$terms = Read_Recorder::own_query( $find );
		return is_array( $terms ) ? array_map( array( Record_Serializer::class, 'term' ), array_values( $terms ) ) : array();
	}

	/** Pairs of a term's id and the number of posts that it has together with its descendants among the same terms. */
	public static function get_counts( array $params ): array {
		$taxonomy = (string) ( $params['taxonomy'] ?? '' );
		if ( empty( $params['ids'] ) || ! isset( Content_Visibility::taxonomies()[ $taxonomy ] ) ) {
			return array();
		}
		$args  = array(
			'taxonomy'               => $taxonomy,
			'include'                => $params['ids'],
			'hide_empty'             => false,
			'pad_counts'             => true,
			'update_term_meta_cache' => false,
		);
		$terms = Read_Recorder::own_query( static fn () => get_terms( $args ) );
		$pair  = static fn ( \WP_Term $term ): array => array( $term->term_id, $term->count );
		return is_array( $terms ) ? array_map( $pair, array_values( $terms ) ) : array();
	}

	/** As get_term(), which no plugin limits to one language as it does a query. */
	private static function get_by_id( array $ids, string $taxonomy ): array {
		_prime_term_caches( $ids );
		$terms = array_map( static fn ( int $id ) => get_term( $id, $taxonomy ), wp_parse_id_list( $ids ) );
		return array_filter( $terms, static fn ( $term ): bool => $term instanceof \WP_Term );
	}
}
