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
}
