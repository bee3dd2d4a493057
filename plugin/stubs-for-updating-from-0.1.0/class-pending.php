<?php
/**
 * Stand-in for a class of release 0.1.0, like the other classes directly in this folder.
 *
 * In the request that updates the plugin, the code of 0.1.0 keeps running after its files are replaced, and its
 * autoloader looks here for the classes that it has not loaded yet. Without these files, that request would end in a
 * fatal error and lose its purge. Current code never loads them, and Update_Preloader prevents the need for more.
 *
 * @package WP_Node
 */

namespace WP_Node;

require_once __DIR__ . '/autoload.php';

/** It delivers with the current classes. They run beside the Settings class of 0.1.0, so they may use only its frontend() and secret(). */
final class Pending {
	private const TIMEOUT = 1;

	/** 0.1.0 passes the changes to store. An update purges everything, which includes them. */
	public static function create(): void {
		Delivery_Queue::add( Change_Set::everything() );
		Delivery_Queue::deliver( true, microtime( true ) + self::TIMEOUT );
	}

	/** Empty, so that 0.1.0 does not attempt a delivery of its own. */
	public static function all(): array {
		return array();
	}
}
