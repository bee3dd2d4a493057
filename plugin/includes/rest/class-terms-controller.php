<?php
/**
 * Answers the server's questions about terms.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Terms_Controller {
	private const ARGUMENTS = array(
		'ids'        => 'include',
		'excludeIds' => 'exclude',
		'slugs'      => 'slug',
		'parent'     => 'parent',
		'search'     => 'search',
		'order'      => 'order',
		'offset'     => 'offset',
		'limit'      => 'number',
	);

	public static function answer( array $question ): array {
		$taxonomy = (string) ( $question['taxonomy'] ?? '' );
		$orderby  = (string) ( $question['orderby'] ?? 'name' );
		$is_empty = in_array( array(), wp_array_slice_assoc( $question, array( 'ids', 'slugs' ) ), true );
		if ( $is_empty || ! isset( Content_Visibility::taxonomies()[ $taxonomy ] ) ) {
			return array();
		}
		$args = array(
			'taxonomy'   => $taxonomy,
			'hide_empty' => ! empty( $question['hideEmpty'] ),
			'orderby'    => 'include_slugs' === $orderby ? 'slug__in' : $orderby,
		);
		foreach ( array_intersect_key( self::ARGUMENTS, $question ) as $name => $argument ) {
			$args[ $argument ] = $question[ $name ];
		}
		$terms = get_terms( $args );
		return is_array( $terms ) ? array_map( array( Record_Serializer::class, 'term' ), array_values( $terms ) ) : array();
	}
}
