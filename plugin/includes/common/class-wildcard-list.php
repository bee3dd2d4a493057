<?php
/**
 * Lists of option names and meta keys.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Wildcard_List {
	/** Whether a name is in a list. An entry that ends in * stands for every name that starts like it. */
	public static function matches( array $list, string $name ): bool {
		foreach ( array_filter( $list, 'is_string' ) as $entry ) {
			if ( $entry === $name || ( '*' === substr( $entry, -1 ) && 0 === strncmp( $entry, $name, strlen( $entry ) - 1 ) ) ) {
				return true;
			}
		}
		return false;
	}

	/** Whether a meta key of a post, term or comment is bookkeeping, which no page shows. */
	public static function is_ignored_meta( string $key, string $object_type ): bool {
		$ignored = array(
			'_edit_lock',
			'_edit_last',
			'_crdt_document',
			'_pingme',
			'_encloseme',
			'_trackbackme',
			'_oembed_*',
			'_wp_old_slug',
			'_wp_old_date',
			'_wp_desired_post_slug',
			'_wp_trash_meta_*',
			'akismet_*',
		);
		return self::matches( (array) apply_filters( 'wp_node_ignored_meta', $ignored, $object_type ), $key );
	}
}
