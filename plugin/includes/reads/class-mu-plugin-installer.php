<?php
/**
 * Installs the must-use plugin that starts recording reads before other plugins load.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** Plugins read options while they load, and WordPress loads most of them before this one. */
final class Mu_Plugin_Installer {
	/** Must-use plugins load in alphabetical order. */
	private const FILE_NAME = '0-wp-node-loader.php';

	public static function register(): void {
		register_deactivation_hook( FILE, array( self::class, 'remove' ) );
	}

	public static function is_installed(): bool {
		return is_file( self::path() );
	}

	/** Does nothing on a site that forbids changes to its files. */
	public static function install(): void {
		$folder = WPMU_PLUGIN_DIR;
		if ( ! self::is_installed() && wp_is_file_mod_allowed( 'wp_node_loader' ) && wp_mkdir_p( $folder ) && wp_is_writable( $folder ) ) {
			// Another request must never load a half-written file.
			$temporary = "$folder/" . uniqid( 'wp-node-', true ) . '.tmp';
			copy( dirname( FILE ) . '/mu-plugin/' . self::FILE_NAME, $temporary ) && rename( $temporary, self::path() );
		}
	}

	public static function remove(): void {
		if ( self::is_installed() && wp_is_file_mod_allowed( 'wp_node_loader' ) && wp_is_writable( WPMU_PLUGIN_DIR ) ) {
			wp_delete_file( self::path() );
		}
	}

	private static function path(): string {
		return WPMU_PLUGIN_DIR . '/' . self::FILE_NAME;
	}
}
