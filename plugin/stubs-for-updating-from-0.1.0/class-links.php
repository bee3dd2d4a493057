<?php
/**
 * Stand-in for a class of release 0.1.0. See class-pending.php.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** For the rest of the update request, URLs stay WordPress's own. */
final class Links {
	public static function to_frontend( string $url ): string {
		return $url;
	}

	public static function is_server_request(): bool {
		return false;
	}
}
