<?php
/**
 * How long the result of a visit may be cached.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Cache_Policy {
	/** @var float[] The lifetimes, in seconds, of the nonces that were made. */
	private static array $nonce_lifetimes = array();

	/** The Cache-Control header before WordPress decided on a 404. */
	private static string $before_404 = '';

	private static float $started;

	private static bool $ignores_constant = false;

	public static function start(): void {
		self::$started = microtime( true );
		Safe_Hooks::add( 'nonce_life', array( self::class, 'record_nonce_life' ), PHP_INT_MAX );
		Safe_Hooks::add( 'pre_handle_404', array( self::class, 'before_404' ), PHP_INT_MAX );
		Safe_Hooks::add( 'wp_headers', array( self::class, 'remove_404_header' ), PHP_INT_MIN );
		Safe_Hooks::add( 'wp_headers', array( self::class, 'keep_plugin_header' ), PHP_INT_MAX );
		add_action( 'send_headers', array( self::class, 'after_404' ), PHP_INT_MIN );
	}

	/**
	 * @param mixed $life
	 * @return mixed
	 */
	public static function record_nonce_life( $life ) {
		if ( is_numeric( $life ) && $life > 0 ) {
			self::$nonce_lifetimes[ (string) $life ] = (float) $life;
		}
		return $life;
	}

	/**
	 * @param mixed $is_handled
	 * @return mixed
	 */
	public static function before_404( $is_handled ) {
		self::$before_404 = Response_Buffer::header( 'cache-control' );
		return $is_handled;
	}

	public static function remove_404_header( array $headers ): array {
		return is_404() ? array_diff_key( $headers, array( 'Cache-Control' => true ) ) : $headers;
	}

	public static function keep_plugin_header( array $headers ): array {
		self::$before_404 = (string) ( $headers['Cache-Control'] ?? self::$before_404 );
		return $headers;
	}

	/** Forgets what the page itself has said so far, for data that is not part of that page. */
	public static function reset(): void {
		self::$nonce_lifetimes  = array();
		self::$ignores_constant = defined( 'DONOTCACHEPAGE' );
		if ( ! headers_sent() ) {
			header_remove();
			http_response_code( 200 );
		}
	}

	/** WordPress sends no-cache headers with every 404. They say nothing about this page, so the earlier header is restored. */
	public static function after_404(): void {
		if ( is_404() && ! headers_sent() ) {
			self::$before_404 ? header( 'Cache-Control: ' . self::$before_404 ) : header_remove( 'Cache-Control' );
		}
	}

	/** `freshFor` and `usableFor` are expiries in seconds from the start of the request. Null is no limit. */
	public static function to_array(): array {
		$fresh  = array_filter( array( Read_Recorder::life() ) );
		$usable = array();
		foreach ( self::$nonce_lifetimes as $life ) {
			// A nonce changes after each half of its lifetime, and stays valid for one more half.
			// The last quarter of the lifetime is kept for the visitor to use the nonce.
			$tick_end = ceil( floor( self::$started ) / ( $life / 2 ) ) * $life / 2 + 1 - self::$started;
			$fresh[]  = min( $tick_end, $life / 2 );
			$usable[] = min( $tick_end, $life / 2 ) + max( 0, $life / 4 - 1 );
		}
		return array(
			'doNotCache' => ! self::$ignores_constant && defined( 'DONOTCACHEPAGE' ) && DONOTCACHEPAGE,
			'freshFor'   => $fresh ? min( $fresh ) : null,
			'usableFor'  => $usable ? min( $usable ) : null,
		);
	}
}
