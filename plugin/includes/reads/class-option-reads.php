<?php
/**
 * Records the options that are read.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A page calls get_option() thousands of times, so the filter only notes the name. */
final class Option_Reads {
	/** @var array<string, true> */
	private static array $names = array();

	/** @var array<string, ?string> The tag of each option so far. */
	private static array $tags = array();

	public static function start(): void {
		// WordPress calls a closure that takes all arguments faster than any other callback.
		$record = static function ( $value = false, $name = null ) {
			if ( \is_string( $name ) ) {
				self::$names[ $name ] = true;
			}
			return $value;
		};
		add_filter( 'pre_option', $record, PHP_INT_MIN, PHP_INT_MAX );
	}

	public static function record( string $name ): void {
		self::$names[ $name ] = true;
	}

	/** @return string[] The tags of the options that were read since the last call. */
	public static function take_tags(): array {
		$new = array_map( 'strval', array_keys( array_diff_key( self::$names, self::$tags ) ) );
		Transient_Expiry::note_timeout_options( $new );
		self::$tags += array_combine( $new, array_map( array( Cache_Tags::class, 'option' ), $new ) );
		$tags        = array_intersect_key( self::$tags, self::$names );
		self::$names = array();
		return array_values( array_filter( $tags ) );
	}
}
