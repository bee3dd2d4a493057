<?php
/**
 * Stand-in for a class of release 0.1.0. See class-pending.php.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** An update purges everything, so this set always means "everything" and records no details. */
final class Changes {
	public static function everything(): self {
		return new self();
	}

	public function is_all(): bool {
		return true;
	}

	public function is_empty(): bool {
		return false;
	}

	public function __call( string $method, array $args ): void {
	}
}
