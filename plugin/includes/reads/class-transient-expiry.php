<?php
/**
 * Finds when the transients and cached values that a request has read expire.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A transient expires without a write, so a page that shows it must expire with it. */
final class Transient_Expiry {
	/** A persistent object cache does not tell a key's expiry, so a second key in this group holds it. */
	private const GROUP = 'wp-node';

	/** @var string[] The names of the options that hold expiries, by their transients' tags. */
	private static array $timeout_options = array();

	/** @param string[] $options The names of options that were read. */
	public static function note_timeout_options( array $options ): void {
		foreach ( preg_grep( '/^(?:_site)?_transient_timeout_/', $options ) as $name ) {
			self::$timeout_options[ Cache_Tags::transient( explode( '_timeout_', $name, 2 )[1] ) ] = $name;
		}
	}

	/** Notes when a value in the persistent object cache expires. */
	public static function store( string $tag, int $seconds ): void {
		if ( $seconds > 0 ) {
			wp_cache_set( $tag, array( 'expiry' => time() + $seconds ), self::GROUP, $seconds );
		}
	}

	/**
	 * As store(), for a transient. WordPress reports each one that is set in a persistent cache, even to the same value.
	 *
	 * @param mixed $value
	 * @return bool Whether the value differs from the one before.
	 */
	public static function store_transient( string $tag, $value, int $seconds ): bool {
		$digest = md5( serialize( $value ) );
		$before = wp_cache_get( $tag, self::GROUP )['digest'] ?? null;
		$expiry = $seconds > 0 ? time() + $seconds : 0;
		wp_cache_set( $tag, compact( 'digest', 'expiry' ), self::GROUP, max( 0, $seconds ) );
		return $digest !== $before;
	}

	public static function forget( string $tag ): void {
		wp_cache_delete( $tag, self::GROUP );
	}

	/**
	 * The seconds until the first of the transients expires, or null if none does.
	 *
	 * @param string[] $tags
	 */
	public static function life_of( array $tags ): ?int {
		$expiries = array_map(
			static fn ( string $name ): int => (int) ( 0 === strpos( $name, '_site' ) ? get_site_option( $name ) : get_option( $name ) ),
			array_values( wp_array_slice_assoc( self::$timeout_options, $tags ) )
		);
		if ( wp_using_ext_object_cache() ) {
			$stored   = wp_cache_get_multiple( array_values( array_filter( $tags, array( Cache_Tags::class, 'is_cache' ) ) ), self::GROUP );
			$expiries = array_merge( $expiries, array_column( array_filter( $stored ), 'expiry' ) );
		}
		$future = array_filter( $expiries, static fn ( int $expiry ): bool => $expiry >= time() );
		return $future ? min( $future ) - time() : null;
	}
}
