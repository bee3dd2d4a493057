<?php
/**
 * The plugin's settings: the frontend's URL, and the secret shared with the frontend.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A constant in wp-config.php overrides the value from the settings page, but for the URL of a site in a network. */
final class Settings {
	public const OPTION = 'wp_node_settings';

	/** The frontend's URL without a trailing slash, or an empty string. */
	public static function frontend(): string {
		if ( ! is_multisite() ) {
			return untrailingslashit( self::read( 'WP_NODE_URL', 'url' ) );
		}
		$site = get_site();
		return self::own_url() ?: ( $site ? Network_Sites::default_frontend( $site->domain, $site->path ) : '' );
	}

	public static function own_url(): string {
		return untrailingslashit( (string) ( self::saved()['url'] ?? '' ) );
	}

	/** The secret that signs webhooks. */
	public static function secret(): string {
		return self::secrets()[0] ?? '';
	}

	/** @return string[] A site may have kept a secret from when it had its own server. The network's is accepted too. */
	private static function secrets(): array {
		$secrets = array( self::read( 'WP_NODE_SECRET', 'secret' ), is_multisite() ? Network_Settings::secret() : '' );
		return array_values( array_filter( '' === self::own_url() ? array_reverse( $secrets ) : $secrets, 'strlen' ) );
	}

	public static function is_complete(): bool {
		return '' !== self::frontend() && '' !== self::secret();
	}

	public static function redirects_visitors(): bool {
		return ! empty( self::saved()['redirect'] );
	}

	/** Saves some of `url`, `secret` and `redirect`, and keeps the rest. */
	public static function save( array $fields ): void {
		update_option( self::OPTION, array( 'version' => 1 ) + $fields + self::saved(), true );
	}

	/** Whether this request has the secret, or is a visit that is signed with it. */
	public static function is_from_frontend(): bool {
		return self::has_secret() || null !== Visit_Request::signed_params();
	}

	/** Whether this request has the signature of a text, in place of the secret. */
	public static function has_signed( string $text ): bool {
		$given   = (string) ( $_SERVER['HTTP_X_WP_NODE_SECRET'] ?? '' );
		$matches = static fn ( string $secret ): bool => hash_equals( 'sha256=' . hash_hmac( 'sha256', $text, $secret ), $given );
		return (bool) array_filter( self::secrets(), $matches );
	}

	/** The secret has its own header, because many hosts strip Authorization. */
	public static function has_secret(): bool {
		// The secret is percent-encoded, so that header encodings and WordPress's added slashes cannot change it.
		$given = rawurldecode( (string) ( $_SERVER['HTTP_X_WP_NODE_SECRET'] ?? '' ) );
		return (bool) array_filter( self::secrets(), static fn ( string $secret ): bool => hash_equals( $secret, $given ) );
	}

	/** Whether this request has the secret and is the frontend's own. A URL that a visitor chose must not reach our routes. */
	public static function may_use_routes(): bool {
		return self::has_secret() && ! isset( $_SERVER['HTTP_X_WP_NODE_RELAYED'] );
	}

	private static function read( string $constant, string $key ): string {
		return (string) ( defined( $constant ) ? constant( $constant ) : self::saved()[ $key ] ?? '' );
	}

	private static function saved(): array {
		$saved = get_option( self::OPTION );
		return is_array( $saved ) ? $saved : array();
	}
}
