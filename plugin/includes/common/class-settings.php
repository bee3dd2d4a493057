<?php
/**
 * Where the frontend is, and the secret shared with it.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A constant in wp-config.php beats what the settings page saved. */
final class Settings {
	public const OPTION = 'wp_node_settings';

	/** The frontend's address without a final slash, or an empty string. */
	public static function frontend(): string {
		return untrailingslashit( self::read( 'WP_NODE_URL', 'url' ) );
	}

	public static function secret(): string {
		return self::read( 'WP_NODE_SECRET', 'secret' );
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

	/** Whether the frontend sent this request. It uses a header of its own, since many hosts strip Authorization. */
	public static function is_from_frontend(): bool {
		$given = $_SERVER['HTTP_X_WP_NODE_SECRET'] ?? '';
		// It comes percent-encoded, so that neither a header's encoding nor WordPress's slashes can alter it.
		return '' !== self::secret() && is_string( $given ) && hash_equals( self::secret(), rawurldecode( $given ) );
	}

	/** Whether it is also the frontend's own question, and not an address that it passes on for a visitor. */
	public static function may_use_routes(): bool {
		return self::is_from_frontend() && ! isset( $_SERVER['HTTP_X_WP_NODE_RELAYED'] );
	}

	private static function read( string $constant, string $key ): string {
		return (string) ( defined( $constant ) ? constant( $constant ) : self::saved()[ $key ] ?? '' );
	}

	private static function saved(): array {
		$saved = get_option( self::OPTION );
		return is_array( $saved ) ? $saved : array();
	}
}
