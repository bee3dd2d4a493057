<?php
/**
 * Loads all of the plugin’s classes before an update replaces their files.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** This release keeps running until the update request ends, and the next release may have moved or changed any class. */
final class Update_Preloader {
	private static bool $has_run = false;

	public static function register(): void {
		Safe_Hooks::add( 'upgrader_pre_install', array( self::class, 'load_classes' ), PHP_INT_MIN );
	}

	/**
	 * @param bool|\WP_Error $result
	 * @return bool|\WP_Error
	 */
	public static function load_classes( $result = true ) {
		// A bulk update applies this filter for each package. By the second, the files may be those of the next release.
		if ( self::$has_run ) {
			return $result;
		}
		self::$has_run = true;
		foreach ( CLASS_FOLDERS as $folder ) {
			foreach ( scandir( dirname( __DIR__ ) . "/$folder" ) ?: array() as $file ) {
				if ( preg_match( '/^class-([a-z0-9-]+)\.php$/', $file, $match ) ) {
					class_exists( __NAMESPACE__ . '\\' . ucwords( strtr( $match[1], '-', '_' ), '_' ) );
				}
			}
		}
		return $result;
	}
}
