<?php
/**
 * Matches a name against a list whose entries may end in a wildcard.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Wildcard_List {
	/** An entry that ends in * matches every name with that prefix. */
	public static function matches( array $list, string $name ): bool {
		foreach ( array_filter( $list, 'is_string' ) as $entry ) {
			if ( $entry === $name || ( '*' === substr( $entry, -1 ) && 0 === strncmp( $entry, $name, strlen( $entry ) - 1 ) ) ) {
				return true;
			}
		}
		return false;
	}
}
