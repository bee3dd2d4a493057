<?php
/**
 * Decides which functions and hooks the frontend may use.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Call_Permissions {
	/** Allowed on every site. Its arguments and its result are checked. */
	public const BY_DEFAULT = 'default';

	/** Allowed by this site, which trusts the frontend with any arguments. */
	public const BY_SITE = 'allowed';

	public const REFUSED   = 'refused';
	public const UNDEFINED = 'undefined';

	/** One of PHP's own functions. */
	public const INTERNAL = 'internal';

	public static function of_function( string $name ): string {
		if ( Guarded_Functions::has( $name ) ) {
			return self::BY_DEFAULT;
		}
		if ( ! preg_match( '/^[a-z_]\w*(?:\\\\\w+)*$/iD', $name ) || ! function_exists( $name ) ) {
			return self::UNDEFINED;
		}
		$function = new \ReflectionFunction( $name );
		if ( $function->isInternal() ) {
			return self::INTERNAL;
		}
		// PHP ignores the case of a name, so another spelling would get past a function's guard.
		if ( $function->name !== $name ) {
			return self::UNDEFINED;
		}
		/** Filters the further functions that the frontend may call. A final * matches any ending. */
		return self::decide( $name, Default_Permissions::functions(), (array) apply_filters( 'wp_node_functions', array() ) );
	}

	public static function of_hook( string $name ): string {
		if ( ! has_filter( $name ) ) {
			return self::UNDEFINED;
		}
		/** Filters the further hooks that the frontend may fire. A final * matches any ending. */
		return self::decide( $name, Default_Permissions::hooks(), (array) apply_filters( 'wp_node_hooks', array() ) );
	}

	/** The route with which `wp-node check` asks about a theme's calls. A refusal is listed on the settings page. */
	public static function get_items( array $params ): array {
		$items = array();
		foreach ( array( 'function', 'hook' ) as $kind ) {
			foreach ( array_filter( (array) ( $params[ $kind ] ?? array() ), 'is_string' ) as $name ) {
				$state   = 'hook' === $kind ? self::of_hook( $name ) : self::of_function( $name );
				$cure    = self::REFUSED === $state ? Permission_Requests::refuse( $kind, $name )->getMessage() : '';
				$items[] = compact( 'kind', 'name', 'state', 'cure' );
			}
		}
		return $items;
	}

	private static function decide( string $name, array $defaults, array $allowed ): string {
		if ( Wildcard_List::matches( $allowed, $name ) ) {
			return self::BY_SITE;
		}
		return Wildcard_List::matches( $defaults, $name ) ? self::BY_DEFAULT : self::REFUSED;
	}
}
