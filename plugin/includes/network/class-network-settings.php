<?php
/**
 * The frontend's URL and the secret for a whole network.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A constant in wp-config.php overrides the value from the network's settings page. */
final class Network_Settings {
	public const OPTION = 'wp_node_network_settings';

	public static function frontend(): string {
		return untrailingslashit( defined( 'WP_NODE_URL' ) ? (string) WP_NODE_URL : self::saved()['url'] ?? '' );
	}

	public static function secret(): string {
		return defined( 'WP_NODE_SECRET' ) ? (string) WP_NODE_SECRET : self::saved()['secret'] ?? '';
	}

	public static function save( array $fields ): void {
		update_site_option( self::OPTION, array( 'version' => 1 ) + $fields + self::saved() );
	}

	/** On a server that sites share, a site's own URL could take over another site's pages, and its own secret would run calls. */
	public static function lets_user_connect_site(): bool {
		return '' === self::frontend() . self::secret() || current_user_can( 'manage_network_options' );
	}

	private static function saved(): array {
		$saved = get_site_option( self::OPTION );
		return is_array( $saved ) ? $saved : array();
	}
}
