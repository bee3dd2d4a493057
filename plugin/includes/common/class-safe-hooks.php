<?php
/**
 * Adds hook callbacks that cause no fatal error when they get the wrong arguments.
 *
 * @package WP_Node
 */

namespace WP_Node;

use Error;

/** Other plugins fire WordPress's hooks too, often with fewer arguments than WordPress gives, or with other types. */
final class Safe_Hooks {
	/** Adds a filter or an action. If the callback fails, the filtered value passes unchanged. */
	public static function add( string $hook, callable $callback, int $priority = 10, int $accepted_args = 1 ): void {
		add_filter( $hook, self::guard( $callback, null ), $priority, $accepted_args );
	}

	/** Adds a callback that records a change. */
	public static function add_watcher( string $hook, callable $callback, int $priority = 10, int $accepted_args = 1 ): void {
		$watcher = static function ( ...$args ) use ( $callback ) {
			self::watch( static fn () => $callback( ...$args ) );
			return $args[0] ?? null;
		};
		add_filter( $hook, $watcher, $priority, $accepted_args );
	}

	/** Runs a callback that records a change. If the callback fails, the change is unknown, so everything is purged. */
	public static function watch( callable $record ): void {
		self::guard( $record, array( Webhook_Dispatcher::class, 'purge_all' ) )();
		Webhook_Dispatcher::after_change();
	}

	/** Wraps a callback so that an error in it is logged, and does not end the request. */
	public static function guard( callable $callback, ?callable $on_error ): callable {
		return static function ( ...$args ) use ( $callback, $on_error ) {
			try {
				return $callback( ...$args );
			} catch ( Cancelled_Redirect $cancelled ) {
				throw $cancelled;
			} catch ( Error $error ) {
				error_log( 'wp-node skipped its callback for ' . current_filter() . ': ' . $error->getMessage() );
				if ( $on_error ) {
					$on_error();
				}
				return $args[0] ?? null;
			}
		};
	}
}
