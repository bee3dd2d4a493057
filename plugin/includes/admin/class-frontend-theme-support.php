<?php
/**
 * Registers the menu locations, sidebars, image sizes and page templates of the frontend’s theme in WordPress.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Frontend_Theme_Support {
	private const OPTION = 'wp_node_theme';

	public static function register(): void {
		// A late priority, so that the frontend's definition wins if the PHP theme uses the same name.
		Safe_Hooks::add( 'after_setup_theme', array( self::class, 'set_up' ), 100 );
		Safe_Hooks::add( 'widgets_init', array( self::class, 'add_sidebars' ), 100 );
		Safe_Hooks::add( 'image_size_names_choose', array( self::class, 'add_size_labels' ) );
		Safe_Hooks::add( 'theme_templates', array( self::class, 'add_templates' ), 10, 4 );
		Safe_Hooks::add( 'block_editor_settings_all', array( self::class, 'use_classic_templates' ), 10, 2 );
	}

	/** Stores the frontend's description of its theme. Malformed entries are left out. */
	public static function save( array $theme ): void {
		$clean = array(
			'version'    => 1,
			'hash'       => self::sanitize_text( $theme['hash'] ?? '' ),
			'menus'      => self::sanitize_entries( $theme['menus'] ?? null, array( self::class, 'sanitize_menu_label' ) ),
			'sidebars'   => self::sanitize_entries( $theme['sidebars'] ?? null, array( self::class, 'sanitize_sidebar' ) ),
			'imageSizes' => self::sanitize_entries( $theme['imageSizes'] ?? null, array( self::class, 'sanitize_size' ) ),
			'templates'  => self::sanitize_entries( $theme['templates'] ?? null, array( self::class, 'sanitize_template' ) ),
		);
		Frontend_Theme_Styles::save( $theme );
		update_option( self::OPTION, $clean, true );
	}

	public static function hash(): string {
		return self::stored()['hash'] ?? '';
	}

	public static function set_up(): void {
		add_theme_support( 'post-thumbnails' );
		foreach ( self::section( 'menus' ) as $location => $label ) {
			register_nav_menu( $location, $label );
		}
		foreach ( self::section( 'imageSizes' ) as $name => $size ) {
			add_image_size( $name, $size['width'], $size['height'], $size['crop'] );
		}
	}

	public static function add_sidebars(): void {
		foreach ( self::section( 'sidebars' ) as $id => $sidebar ) {
			register_sidebar( array( 'id' => (string) $id ) + $sidebar );
		}
	}

	public static function add_size_labels( array $labels ): array {
		return array_replace( $labels, array_filter( wp_list_pluck( self::section( 'imageSizes' ), 'label' ) ) );
	}

	/**
	 * @param mixed $php_theme
	 * @param mixed $post
	 * @param mixed $type
	 */
	public static function add_templates( array $templates, $php_theme, $post, $type ): array {
		return array_replace( $templates, self::templates_for( (string) $type ) );
	}

	/** With a block theme, the editor offers only block templates, which the frontend never uses. */
	public static function use_classic_templates( array $settings, \WP_Block_Editor_Context $context ): array {
		if ( $context->post && self::templates_for( $context->post->post_type ) ) {
			$settings['__unstableIsBlockBasedTheme'] = false;
			$settings['supportsTemplateMode']        = false;
		}
		return $settings;
	}

	private static function templates_for( string $type ): array {
		$fits = static fn ( array $template ): bool => in_array( $type, $template['types'], true );
		return wp_list_pluck( array_filter( self::section( 'templates' ), $fits ), 'name' );
	}

	private static function stored(): array {
		$theme = get_option( self::OPTION );
		return is_array( $theme ) && 1 === ( $theme['version'] ?? null ) ? $theme : array();
	}

	private static function section( string $name ): array {
		return self::stored()[ $name ] ?? array();
	}

	/**
	 * Sanitizes the entries of a JSON object. A name is kept unchanged or dropped, because the frontend looks entries up by name.
	 *
	 * @param mixed $entries
	 */
	private static function sanitize_entries( $entries, callable $clean ): array {
		$cleaned = array();
		foreach ( is_array( $entries ) ? $entries : array() as $name => $entry ) {
			if ( is_string( $name ) && preg_match( '~^[\pL\pN_][\pL\pN_ ./@-]*$~uD', $name ) && 0 === validate_file( $name ) ) {
				$cleaned[ $name ] = $clean( $entry, $name );
			}
		}
		return array_filter( $cleaned );
	}

	/** @param mixed $label */
	private static function sanitize_menu_label( $label, string $location ): string {
		return self::sanitize_text( $label ) ?: $location;
	}

	/** @param mixed $sidebar */
	private static function sanitize_sidebar( $sidebar, string $id ): ?array {
		if ( ! is_array( $sidebar ) ) {
			return null;
		}
		$markup = wp_array_slice_assoc( $sidebar, array( 'before_widget', 'after_widget', 'before_title', 'after_title' ) );
		return array(
			'name'        => self::sanitize_text( $sidebar['name'] ?? '' ) ?: $id,
			'description' => self::sanitize_text( $sidebar['description'] ?? '' ),
		) + array_map( 'wp_kses_post', array_filter( $markup, 'is_string' ) );
	}

	/** @param mixed $size */
	private static function sanitize_size( $size ): ?array {
		if ( ! is_array( $size ) ) {
			return null;
		}
		$pixels = static fn ( $value ): int => is_numeric( $value ) ? max( 0, (int) $value ) : 0;
		$crop   = $size['crop'] ?? false;
		$clean  = array(
			'width'  => $pixels( $size['width'] ?? 0 ),
			'height' => $pixels( $size['height'] ?? 0 ),
			'crop'   => is_array( $crop )
				? array( self::sanitize_text( $crop[0] ?? '' ), self::sanitize_text( $crop[1] ?? '' ) )
				: (bool) $crop,
			'label'  => self::sanitize_text( $size['label'] ?? '' ),
		);
		return $clean['width'] || $clean['height'] ? $clean : null;
	}

	/** @param mixed $template */
	private static function sanitize_template( $template, string $file ): ?array {
		if ( ! is_array( $template ) ) {
			return null;
		}
		return array(
			'name'  => self::sanitize_text( $template['name'] ?? '' ) ?: $file,
			'types' => array_map( 'sanitize_key', array_filter( (array) ( $template['types'] ?? 'page' ), 'is_string' ) ),
		);
	}

	/** @param mixed $value */
	private static function sanitize_text( $value ): string {
		return is_string( $value ) ? sanitize_text_field( $value ) : '';
	}
}
