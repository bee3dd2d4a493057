<?php
/**
 * Stand-in for a class of release 0.1.0. See class-pending.php.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** The watchers of 0.1.0 ask this class whether a change matters. An update purges everything, so the result has no effect. */
final class Place {
	public static function __callStatic( string $method, array $args ): bool {
		return false;
	}
}
