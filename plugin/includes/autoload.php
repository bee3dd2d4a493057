<?php
/**
 * Loads the plugin's classes: WP_Node\Foo_Bar is class-foo-bar.php, in one of the folders below.
 *
 * @package WP_Node
 */

namespace WP_Node;

const CLASS_FOLDERS = array( 'common', 'changes', 'visit', 'admin', 'calls', 'http', 'network', 'reads', 'rest', 'webhooks' );

spl_autoload_register(
	static function ( string $name ): void {
		if ( 0 !== strpos( $name, __NAMESPACE__ . '\\' ) ) {
			return;
		}
		// Listing the folders once costs less than looking for each class in all of them.
		static $folders = array();
		foreach ( $folders ? array() : CLASS_FOLDERS as $folder ) {
			$folders += array_fill_keys( scandir( __DIR__ . "/$folder", SCANDIR_SORT_NONE ) ?: array(), $folder );
		}
		$file = 'class-' . strtolower( strtr( substr( $name, strlen( __NAMESPACE__ ) + 1 ), '_', '-' ) ) . '.php';
		if ( isset( $folders[ $file ] ) ) {
			require __DIR__ . "/$folders[$file]/$file";
		}
	}
);
