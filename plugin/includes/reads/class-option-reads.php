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

	public static function start(): void {
		add_filter( 'pre_option', array( self::class, 'record' ), PHP_INT_MIN, 2 );
	}

	/**
	 * @param mixed $value
	 * @param mixed $name
	 * @return mixed
	 */
	public static function record( $value = false, $name = null ) {
		if ( is_string( $name ) ) {
			self::$names[ $name ] = true;
		}
		return $value;
	}

	/** @return string[] The tags of the options that were read since the last call. */
	public static function take_tags(): array {
		$names       = array_map( 'strval', array_keys( self::$names ) );
		self::$names = array();
		Transient_Expiry::note_timeout_options( $names );
		return array_values( array_filter( array_map( array( Cache_Tags::class, 'option' ), $names ) ) );
	}
}
