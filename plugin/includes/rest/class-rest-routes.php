<?php
/**
 * Registers the REST routes that the frontend uses.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Error;
use WP_REST_Request;
use WP_REST_Response;

final class Rest_Routes {
	private const REST_NAMESPACE = 'wp-node/v1';
	private const READ_ROUTES    = array(
		'site'     => array( Site_Controller::class, 'get_item' ),
		'context'  => array( Language_Context::class, 'get_item' ),
		'posts'    => array( Posts_Controller::class, 'get_items' ),
		'adjacent' => array( Posts_Controller::class, 'get_adjacent' ),
		'terms'    => array( Terms_Controller::class, 'get_items' ),
		'counts'   => array( Terms_Controller::class, 'get_counts' ),
		'users'    => array( Users_Controller::class, 'get_items' ),
		'comments' => array( Comments_Controller::class, 'get_items' ),
		'menu'     => array( Menus_Controller::class, 'get_items' ),
		'allowed'  => array( Call_Permissions::class, 'get_items' ),
		'fields'   => array( Guarded_Acf_Functions::class, 'get_definitions' ),
		'ping'     => array( self::class, 'ping' ),
		// Visit handles requests that have the secret before the REST API starts. This route only refuses all other requests.
		'query'    => array( self::class, 'ping' ),
	);

	public static function register(): void {
		Safe_Hooks::add( 'rest_api_init', array( self::class, 'add_routes' ) );
		// A site that closes its REST API to visitors must still serve its own frontend.
		Safe_Hooks::add( 'rest_authentication_errors', array( self::class, 'authenticate_frontend' ), PHP_INT_MAX );
	}

	public static function add_routes(): void {
		foreach ( self::READ_ROUTES as $name => $handler ) {
			self::add_route( $name, 'GET, POST', $handler );
		}
		self::add_route( 'theme', 'POST', array( Frontend_Theme_Support::class, 'save' ) );
	}

	/**
	 * @param WP_Error|bool|null $result
	 * @return WP_Error|bool|null
	 */
	public static function authenticate_frontend( $result ) {
		$is_ours = 0 === strpos( (string) ( $GLOBALS['wp']->query_vars['rest_route'] ?? '' ), '/' . self::REST_NAMESPACE . '/' );
		return $is_ours && Settings::may_use_routes() ? true : $result;
	}

	/** Serves a route during a visit. */
	public static function run( string $name, array $params ): array {
		return isset( self::READ_ROUTES[ $name ] ) ? call_user_func( self::READ_ROUTES[ $name ], $params ) : array();
	}

	public static function ping(): array {
		return array(
			'protocol'       => PROTOCOL,
			'oldestProtocol' => OLDEST_PROTOCOL,
			'network'        => is_multisite() ? Network_Sites::describe()['digest'] : null,
		);
	}

	/**
	 * Params are JSON in base64, so that WordPress's added slashes and a firewall's rules do not affect them.
	 *
	 * @param mixed $encoded
	 */
	public static function decode_params( $encoded ): array {
		$params = is_string( $encoded ) ? json_decode( base64_decode( strtr( $encoded, '-_', '+/' ) ), true ) : null;
		return is_array( $params ) ? $params : array();
	}

	private static function add_route( string $name, string $methods, callable $handler ): void {
		$respond = static function ( WP_REST_Request $request ) use ( $handler ): WP_REST_Response {
			wp_set_current_user( 0 );
			$headers = array( 'Cache-Control' => 'private, no-store' );
			return new WP_REST_Response( $handler( self::decode_params( $request['q'] ) ) ?? array(), 200, $headers );
		};
		$error = new WP_Error( 'wp_node_bad_secret', 'Send the shared secret in X-WP-Node-Secret.', array( 'status' => 401 ) );
		register_rest_route(
			self::REST_NAMESPACE,
			"/$name",
			array(
				'methods'             => $methods,
				'callback'            => $respond,
				'permission_callback' => static fn () => Settings::may_use_routes() ? true : $error,
			)
		);
	}
}
