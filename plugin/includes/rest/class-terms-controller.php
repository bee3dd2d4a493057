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
		$terms = Read_Recorder::own_query( static fn () => get_terms( $args ) );
		return is_array( $terms ) ? array_map( array( Record_Serializer::class, 'term' ), array_values( $terms ) ) : array();
	}
}
