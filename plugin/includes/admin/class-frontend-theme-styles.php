<?php
/**
 * Gives the block editor and the frontend's pages the theme.json and the editor styles of the frontend's theme.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Theme_JSON_Data;

/** The frontend's theme.json replaces the PHP theme's, and the styles that were saved for that theme in the site editor. */
final class Frontend_Theme_Styles {
	private const OPTION = 'wp_node_theme_styles';

	public static function register(): void {
		Safe_Hooks::add( 'theme_file_path', array( self::class, 'filter_path' ), PHP_INT_MAX, 2 );
		Safe_Hooks::add( 'wp_theme_json_data_theme', array( self::class, 'replace_theme_data' ), PHP_INT_MIN );
		Safe_Hooks::add( 'wp_theme_json_data_user', array( self::class, 'remove_user_data' ), PHP_INT_MIN );
		Safe_Hooks::add( 'block_editor_settings_all', array( self::class, 'add_editor_styles' ) );
	}

	public static function save( array $theme ): void {
		$json    = is_array( $theme['json'] ?? null ) ? $theme['json'] : array();
		$is_path = static fn ( $path ): bool => is_string( $path ) && preg_match( '~^/[\w./%?=@-]+$~D', $path );
		$paths   = array_values( array_filter( (array) ( $theme['editorStyles'] ?? array() ), $is_path ) );
		// WordPress prints these values in wp-admin, where they must not end a <style> element.
		$text = str_replace( '<', '\\\\3c ', (string) wp_json_encode( $json, JSON_UNESCAPED_SLASHES ) );
		$json = json_decode( $text, true );
		if ( $json || $paths || get_option( self::OPTION ) ) {
			update_option( self::OPTION, array( 'version' => 1 ) + compact( 'json', 'paths' ), true );
		}
	}

	/**
	 * WordPress turns on layouts and global styles only for a theme that has the file.
	 *
	 * @param mixed $path
	 * @param mixed $file
	 * @return mixed
	 */
	public static function filter_path( $path, $file = '' ) {
		$is_missing = 'theme.json' === $file && self::stored( 'json' ) && ! self::has_php_theme_json();
		return $is_missing ? dirname( FILE ) . '/empty-theme.json' : $path;
	}

	public static function replace_theme_data( object $data ): object {
		$json = self::stored( 'json' );
		// A font's file is in the theme's public folder, which the frontend serves at its root.
		$locate = static function ( &$value ): void {
			$value = is_string( $value ) ? preg_replace( '~^file:\./(?:public/)?~', Settings::frontend() . '/', $value ) : $value;
		};
		array_walk_recursive( $json, $locate );
		// Existing posts use the PHP theme's colours by name, so those stay until the frontend's theme has its own.
		$palette = method_exists( $data, 'get_data' ) ? $data->get_data()['settings']['color']['palette']['theme'] ?? null : null;
		if ( $json && $palette ) {
			$json['settings']['color']['palette'] ??= $palette;
		}
		return $json ? new WP_Theme_JSON_Data( $json, 'theme' ) : $data;
	}

	public static function remove_user_data( object $data ): object {
		return self::stored( 'json' ) ? new WP_Theme_JSON_Data( array( 'version' => 2 ), 'custom' ) : $data;
	}

	public static function add_editor_styles( array $settings ): array {
		foreach ( Settings::frontend() ? self::stored( 'paths' ) : array() as $path ) {
			$settings['styles'][] = array( 'css' => sprintf( '@import url("%s");', esc_url_raw( Settings::frontend() . $path ) ) );
		}
		return $settings;
	}

	private static function has_php_theme_json(): bool {
		return file_exists( get_stylesheet_directory() . '/theme.json' ) || file_exists( get_template_directory() . '/theme.json' );
	}

	/** The PHP theme's own pages, and its site editor, keep its styles. */
	private static function applies(): bool {
		// theme.json is read before WordPress has defined REST_REQUEST.
		$is_rest = isset( $_GET['rest_route'] ) || false !== strpos( $_SERVER['REQUEST_URI'] ?? '', '/' . rest_get_url_prefix() . '/' );
		$screen  = $is_rest ? $_SERVER['HTTP_REFERER'] ?? '' : $_SERVER['SCRIPT_NAME'] ?? '';
		return Visit::is_active() || ( ( is_admin() || $is_rest ) && false === strpos( $screen, '/site-editor.php' ) );
	}

	private static function stored( string $name ): array {
		if ( ! self::applies() ) {
			return array();
		}
		$stored = get_option( self::OPTION );
		return is_array( $stored ) && 1 === ( $stored['version'] ?? null ) ? (array) $stored[ $name ] : array();
	}
}
