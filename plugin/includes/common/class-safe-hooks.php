<?php
/**
 * Adds hook callbacks that cause no fatal error when they get the wrong arguments.
 *
 * @package WP_Node
 */

namespace WP_Node;

use Error;
use Throwable;

/** Other plugins fire WordPress's hooks too, often with fewer arguments than WordPress gives, or with other types. */
final class Safe_Hooks {
	private static bool $is_watching = false;

	/** Adds a filter or an action. If the callback fails, the filtered value passes unchanged. */
	public static function add( string $hook, callable $callback, int $priority = 10, int $accepted_args = 1 ): void {
		add_filter( $hook, self::guard( $callback, null, Error::class ), $priority, $accepted_args );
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
		$record = self::guard( $record, array( Webhook_Dispatcher::class, 'purge_all' ) );
		// A watcher's own queries may fire other plugins' hooks, which may write again.
		if ( self::$is_watching ) {
			$record();
			return;
		}
		self::$is_watching = true;
		try {
			Wpdb_State::preserve( $record );
			Wpdb_State::preserve( self::guard( array( Webhook_Dispatcher::class, 'after_change' ), null ) );
		} finally {
			self::$is_watching = false;
		}
	}

	/**
	 * Wraps a callback so that an error in it is logged, and does not end the request.
	 *
	 * @param string $caught The class of errors to catch. Other plugins may refuse a visitor by throwing an Exception.
	 */
	public static function guard( callable $callback, ?callable $on_error, string $caught = Throwable::class ): callable {
		return static function ( ...$args ) use ( $callback, $on_error, $caught ) {
			try {
				return $callback( ...$args );
			} catch ( Throwable $error ) {
				if ( $error instanceof Cancelled_Redirect || ! $error instanceof $caught ) {
					throw $error;
				}
				error_log( 'wp-node skipped its callback for ' . current_filter() . ': ' . $error->getMessage() );
				if ( $on_error ) {
					$on_error();
				}
				return $args[0] ?? null;
			}
		};
	}
}
