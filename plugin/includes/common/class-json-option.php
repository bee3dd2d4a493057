<?php
/**
 * Reads and updates an option that concurrent requests share.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** The options API is not used, because its caches hide what concurrent requests have written. */
final class Json_Option {
	private const VERSION      = 1;
	private const MAX_ATTEMPTS = 5;

	/** Empty if the option is missing or has an unknown format. */
	public static function get( string $name ): array {
		return self::decode( self::select( $name ) );
	}

	/**
	 * Replaces the value with the result of `$change`. If another request writes first, `$change` runs again on the new value.
	 *
	 * @return bool Whether the result is stored.
	 */
	public static function update( string $name, callable $change ): bool {
		global $wpdb;

		for ( $attempt = 0; $attempt < self::MAX_ATTEMPTS; $attempt++ ) {
			$stored = self::select( $name );
			$old    = self::decode( $stored );
			$new    = $change( $old );
			if ( $new === $old ) {
				return true;
			}
			$json   = wp_json_encode( array( 'version' => self::VERSION ) + $new );
			$insert = "INSERT IGNORE INTO $wpdb->options (option_name, option_value, autoload) VALUES (%s, %s, 'no')";
			$update = "UPDATE $wpdb->options SET option_value = %s WHERE option_name = %s AND option_value = %s";
			$query  = null === $stored ? $wpdb->prepare( $insert, $name, $json ) : $wpdb->prepare( $update, $json, $name, $stored );
			if ( $wpdb->query( $query ) ) {
				return true;
			}
		}
		return false;
	}

	private static function select( string $name ): ?string {
		global $wpdb;

		return $wpdb->get_col( $wpdb->prepare( "SELECT option_value FROM $wpdb->options WHERE option_name = %s", $name ) )[0] ?? null;
	}

	private static function decode( ?string $json ): array {
		$value    = json_decode( $json ?? '', true );
		$is_known = is_array( $value ) && self::VERSION === ( $value['version'] ?? null );
		return $is_known ? array_diff_key( $value, array( 'version' => 0 ) ) : array();
	}
}
