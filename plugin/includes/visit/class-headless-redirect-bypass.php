<?php
/**
 * Cancels the one redirect by which a headless site sends all its visitors to the frontend.
 *
 * @package WP_Node
 */

namespace WP_Node;

use Closure;
use ReflectionFunction;

/**
 * A callback calls exit after it redirects, so the callback must be stopped first. After wp_redirect(), an exception
 * stops it. After header(), nothing can: the frontend gets the callback's name, and repeats the visit with that callback skipped.
 */
final class Headless_Redirect_Bypass {
	private static string $path = '/';
	private static array $params = array();

	/** The name of the callback that is running, once callbacks are wrapped. */
	private static ?string $running = null;

	/** @var bool[] The callbacks that are wrapped already. */
	private static array $wrapped = array();

	/** @var int[] The number of wrapped callbacks for each line of source code. */
	private static array $counts = array();

	/**
	 * @param array $params With `quiet`, callbacks are wrapped, and those named in `skip` are not run. `frontend` is the
	 *                      frontend's URL. `headless` has the callback and target of the redirect seen for a missing page.
	 */
	public static function start( string $path, array $params ): void {
		self::$path   = $path;
		self::$params = $params;
		if ( ! empty( $params['quiet'] ) ) {
			add_action( 'all', array( self::class, 'wrap_callbacks' ) );
		}
	}

	/** Stops the running callback, if its redirect is the headless redirect. */
	public static function cancel( string $location ): void {
		if ( self::$running && self::is_headless_redirect( $location ) ) {
			throw new Cancelled_Redirect();
		}
	}

	/** The `kind` of a redirect that has happened, and the callback that made it. */
	public static function describe( string $location ): array {
		return array(
			'kind'     => self::$params && self::is_headless_redirect( $location ) ? 'headless' : 'redirect',
			'callback' => self::$running,
		);
	}

	/** @param mixed $hook */
	public static function wrap_callbacks( $hook ): void {
		global $wp_filter, $wp_current_filter;
		// An exception must not interrupt WordPress's own code, so hooks that run inside another hook are not wrapped.
		if ( count( $wp_current_filter ) > 1 || ! is_string( $hook ) || ! isset( $wp_filter[ $hook ] ) ) {
			return;
		}
		foreach ( $wp_filter[ $hook ]->callbacks as $priority => $callbacks ) {
			foreach ( $callbacks as $id => $callback ) {
				if ( ! isset( self::$wrapped[ "$hook $priority $id" ] ) && is_callable( $callback['function'] ) ) {
					self::$wrapped[ "$hook $priority $id" ] = true;
					// The callback keeps its id, so that remove_action() still finds it.
					$wp_filter[ $hook ]->callbacks[ $priority ][ $id ]['function'] = self::wrap( $hook, $callback['function'] );
				}
			}
		}
	}

	private static function wrap( string $hook, callable $callback ): Closure {
		$source = new ReflectionFunction( Closure::fromCallable( $callback ) );
		$line   = "$hook:" . substr( md5( $source->getFileName() . $source->getStartLine() . $source->getName() ), 0, 12 );
		// One line may hold several closures, and skipping a redirect must not skip a login check beside it.
		self::$counts[ $line ] = ( self::$counts[ $line ] ?? 0 ) + 1;
		$name                  = "$line:" . self::$counts[ $line ];
		return static function ( ...$args ) use ( $name, $callback ) {
			global $wp_current_filter;
			if ( in_array( $name, (array) ( self::$params['skip'] ?? array() ), true ) ) {
				return $args[0] ?? null;
			}
			if ( self::$running ) {
				return $callback( ...$args );
			}
			$hooks         = $wp_current_filter;
			self::$running = $name;
			try {
				return $callback( ...$args );
			} catch ( Cancelled_Redirect $cancelled ) {
				$wp_current_filter = $hooks;
				return $args[0] ?? null;
			} finally {
				self::$running = null;
			}
		};
	}

	private static function is_headless_redirect( string $location ): bool {
		$frontends = array_filter( array( Settings::frontend(), (string) ( self::$params['frontend'] ?? '' ) ) );
		// A site may also redirect visitors to its own URL with https. A visit cannot follow that redirect.
		$bases = 0 === strpos( $location, 'https:' ) && ! is_ssl() ? array_merge( $frontends, array( home_url() ) ) : $frontends;
		$urls  = array();
		$known = (array) ( self::$params['headless'] ?? array() );
		if ( self::$running && self::$running === ( $known['callback'] ?? null ) ) {
			$bases[] = (string) ( $known['target'] ?? '' );
			$urls[]  = end( $bases );
		} elseif ( ! Visit::is_view() ) {
			// After a form, a redirect to the same page is the form's own.
			return false;
		}
		// Redirect snippets append either the path below the home URL or the whole request URI. Some drop the query string.
		foreach ( array( self::$path, wp_unslash( $_SERVER['REQUEST_URI'] ) ) as $path ) {
			foreach ( $bases as $base ) {
				array_push( $urls, $base . $path, $base . strtok( $path, '?' ) );
			}
		}
		// Where the Site Address is the frontend, WordPress's own canonical redirects lead there too.
		$is_canonical = in_array( 'redirect_canonical', array_column( debug_backtrace( DEBUG_BACKTRACE_IGNORE_ARGS ), 'function' ), true );
		return ! $is_canonical && in_array( self::normalize( $location ), array_map( array( self::class, 'normalize' ), $urls ), true );
	}

	private static function normalize( string $url ): string {
		return preg_replace( array( '~^https?:~', '~/(?=\?|$)~' ), '', rawurldecode( $url ) );
	}
}
