<?php
/**
 * Treats a request that the frontend relays as one from a logged-out visitor.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** The signature proves only the visitor's IP address. It gives no access to this plugin's routes, and starts no visit. */
final class Relayed_Request {
	public static function register(): void {
		$encoded = (string) ( $_SERVER['HTTP_X_WP_NODE_RELAY'] ?? '' );
		if ( '' !== $encoded && Settings::has_signed( "relay.$encoded" ) ) {
			self::start( Rest_Routes::decode_params( $encoded ) );
		}
	}

	/** @param array $visitor `ip` is the visitor's address, and `origin` is the frontend's. `home` is a language's own domain. */
	public static function start( array $visitor ): void {
		$ip = filter_var( $visitor['ip'] ?? '', FILTER_VALIDATE_IP );
		if ( $ip ) {
			$_SERVER['REMOTE_ADDR'] = $ip;
		}
		if ( isset( $visitor['home'] ) ) {
			$_SERVER['HTTP_HOST'] = Urls::host( (string) $visitor['home'] );
		}
		if ( 0 === strpos( (string) get_option( 'siteurl' ), 'https:' ) ) {
			$_SERVER['HTTPS'] = 'on';
		}
		$_COOKIE = array_diff_key( $_COOKIE, array_flip( self::login_cookies() ) );
		// A plugin may also log a user in by a token in the URL or in a header.
		add_filter( 'determine_current_user', '__return_false', PHP_INT_MAX );
		add_filter( 'send_auth_cookies', '__return_false', PHP_INT_MAX );
		// A form's own redirect field holds a frontend URL.
		$hosts = array_map(
			static fn ( string $url ): string => (string) wp_parse_url( $url, PHP_URL_HOST ),
			array( Settings::frontend(), (string) ( $visitor['origin'] ?? '' ) )
		);
		Safe_Hooks::add( 'allowed_redirect_hosts', static fn ( array $allowed ): array => array_merge( $allowed, array_filter( $hosts ) ) );
	}

	/** @return string[] A site can rename these cookies in wp-config.php. */
	public static function login_cookies(): array {
		$constants = array( 'AUTH_COOKIE', 'SECURE_AUTH_COOKIE', 'LOGGED_IN_COOKIE', 'RECOVERY_MODE_COOKIE', 'USER_COOKIE', 'PASS_COOKIE' );
		return array_values( array_map( 'constant', array_filter( $constants, 'defined' ) ) );
	}
}
