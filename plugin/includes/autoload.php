<?php
/**
 * Loads the plugin's classes: WP_Node\Foo_Bar is class-foo-bar.php, in one of the folders below.
 *
 * @package WP_Node
 */

namespace WP_Node;

const CLASS_FOLDERS = array( 'common', 'changes', 'visit', 'admin', 'http', 'reads', 'rest', 'webhooks' );

spl_autoload_register(
	static function ( string $name ): void {
		if ( 0 !== strpos( $name, __NAMESPACE__ . '\\' ) ) {
			return;
		}
		$slug = strtolower( strtr( substr( $name, strlen( __NAMESPACE__ ) + 1 ), '_', '-' ) );
		foreach ( CLASS_FOLDERS as $folder ) {
			$file = __DIR__ . "/$folder/class-$slug.php";
			if ( is_file( $file ) ) {
				require $file;
				return;
			}
		}
	}
);
