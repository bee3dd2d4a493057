<?php
/**
 * Keeps what the frontend was refused, and what an administrator has allowed since.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Permission_Requests {
	/** The filter that allows each kind of thing. */
	public const FILTERS = array(
		'function'  => 'wp_node_functions',
		'hook'      => 'wp_node_hooks',
		'option'    => 'wp_node_options',
		'post type' => 'wp_node_post_types',
	);

	private const REFUSED_OPTION = 'wp_node_refused';
	private const ALLOWED_OPTION = 'wp_node_allowed';
	private const MAX_REFUSED    = 50;

	public static function register(): void {
		foreach ( self::FILTERS as $kind => $filter ) {
			Safe_Hooks::add( $filter, static fn ( array $names ): array => array_merge( $names, self::allowed()[ $kind ] ?? array() ), 5 );
		}
	}

	/** Lists a refusal on the settings page, and returns the error for the frontend. */
	public static function refuse( string $kind, string $name ): Call_Refused {
		// A * would allow many names with one click.
		if ( preg_match( '~^[\w\\\\/.:-]{1,120}$~D', $name ) ) {
			$add = static fn ( array $stored ): array => array(
				'names' => array_slice( ( $stored['names'] ?? array() ) + array( "$kind:$name" => true ), -self::MAX_REFUSED ),
			);
			Json_Option::update( self::REFUSED_OPTION, $add );
		}
		$code = "add_filter( '%s', fn( \$names ) => array( ...\$names, %s ) );";
		$line = sprintf( $code, self::FILTERS[ $kind ], var_export( $name, true ) );
		return new Call_Refused( "WordPress does not allow the $kind $name. Allow it under Settings → wp-node, or add to a plugin: $line" );
	}

	/** @return array<string, string[]> Names by kind. */
	public static function refused(): array {
		$refused = array();
		foreach ( array_keys( Json_Option::get( self::REFUSED_OPTION )['names'] ?? array() ) as $key ) {
			list( $kind, $name ) = explode( ':', $key, 2 );
			if ( ! in_array( $name, self::allowed()[ $kind ] ?? array(), true ) ) {
				$refused[ $kind ][] = $name;
			}
		}
		return $refused;
	}

	/** @return array<string, string[]> Names by kind. */
	public static function allowed(): array {
		return wp_array_slice_assoc( (array) get_option( self::ALLOWED_OPTION, array() ), array_keys( self::FILTERS ) );
	}

	/** Only a name that the frontend has asked for can be allowed. */
	public static function set_allowed( string $kind, string $name, bool $is_allowed ): void {
		$names = array_diff( self::allowed()[ $kind ] ?? array(), array( $name ) );
		if ( $is_allowed && in_array( $name, self::refused()[ $kind ] ?? array(), true ) ) {
			$names[] = $name;
		} elseif ( $is_allowed ) {
			return;
		}
		$fields = array(
			'version' => 1,
			$kind     => array_values( $names ),
		);
		update_option( self::ALLOWED_OPTION, $fields + self::allowed(), true );
		Webhook_Dispatcher::purge_all( "permission for $name" );
	}

	/** Keeps the option among those that load with WordPress, so that no request needs a query for it. */
	public static function create_option(): void {
		add_option( self::ALLOWED_OPTION, array( 'version' => 1 ), '', true );
	}
}
