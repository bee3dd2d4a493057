<?php
/**
 * Finds the code that made a database query or read the object cache.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Call_Site {
	private const MAX_FRAMES = 11;

	/** The calling function. A method is written as Class::method. */
	public string $function;

	/** The arguments of the calling function. Only a cache read has them. */
	public array $args;

	private string $file;

	private function __construct( array $call, array $caller ) {
		$this->file     = $call['file'] ?? '';
		$this->function = ( isset( $caller['class'] ) ? "{$caller['class']}::" : '' ) . ( $caller['function'] ?? '' );
		$this->args     = $caller['args'] ?? array();
	}

	/** The code that called $wpdb. */
	public static function of_query(): self {
		global $wpdb;

		$frames = debug_backtrace( DEBUG_BACKTRACE_IGNORE_ARGS, self::MAX_FRAMES );
		// The filter `query` puts four frames before those of $wpdb.
		return self::find( array_slice( $frames, 4 ), static fn ( array $frame ): bool => is_a( $wpdb, $frame['class'] ?? '' ) );
	}

	/** The code that called one of the wp_cache_* functions. */
	public static function of_cache_read(): self {
		$is_in_api = static fn ( array $frame ): bool => 0 === strpos( $frame['function'], 'wp_cache_' );
		return self::find( debug_backtrace( 0, self::MAX_FRAMES ), $is_in_api );
	}

	public function is_core(): bool {
		static $root = null;
		// ABSPATH may differ from the paths that PHP reports, which have their symbolic links resolved.
		$root ??= dirname( ( new \ReflectionFunction( 'add_filter' ) )->getFileName(), 2 ) . DIRECTORY_SEPARATOR;
		return 0 === strpos( $this->file, $root . WPINC ) || 0 === strpos( $this->file, $root . 'wp-admin' );
	}

	public function is_this_plugin(): bool {
		return 0 === strpos( $this->file, dirname( __DIR__ ) . DIRECTORY_SEPARATOR );
	}

	/** The caller of the first run of frames that belong to an API. */
	private static function find( array $frames, callable $is_in_api ): self {
		$call = null;
		foreach ( $frames as $frame ) {
			if ( $is_in_api( $frame ) ) {
				$call = $frame;
			} elseif ( $call ) {
				return new self( $call, $frame );
			}
		}
		return new self( $call ?? array(), array() );
	}
}
