<?php
/**
 * What wp_head() and wp_footer() print, without what belongs to the PHP theme.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Head_Cleanup {
	/** Links to WordPress's own machinery, and scripts for visitors who never come here. */
	private const UNWANTED_CALLBACKS = array(
		'rest_output_link_wp_head',
		'wp_oembed_add_discovery_links',
		'wp_shortlink_wp_head',
		'rsd_link',
		'wlwmanifest_link',
		'wp_generator',
		'print_emoji_detection_script',
		'_block_template_viewport_meta_tag',
		'_block_template_render_title_tag',
		'_wp_render_title_tag',
	);

	/** WordPress's own callbacks for tags that the server prints, or prints on more pages than WordPress does. */
	private const ADDED_BY_FRONTEND = array(
		'canonical' => 'rel_canonical',
		'oembed'    => 'wp_oembed_add_discovery_links',
	);

	/** @var bool[] */
	private static array $removed = array();

	/** Must run before WordPress registers its styles. */
	public static function prepare(): void {
		// A list's content is rendered after its head, or never, so the head must have the styles of every block.
		add_filter( 'should_load_separate_core_block_assets', '__return_false', PHP_INT_MAX );
		add_filter( 'should_load_block_assets_on_demand', '__return_false', PHP_INT_MAX );
	}

	/** For a head that the frontend's theme prints. A plugin's own whole page keeps the PHP theme's styles. */
	public static function remove_php_theme(): void {
		add_action( 'wp_enqueue_scripts', array( self::class, 'dequeue_theme_assets' ), PHP_INT_MAX );
		remove_action( 'wp_footer', 'the_block_template_skip_link' );
		// The frontend's theme has feed links, whatever the PHP theme has. Plugins can still remove them.
		add_theme_support( 'automatic-feed-links' );
	}

	public static function remove_core_tags(): void {
		foreach ( self::ADDED_BY_FRONTEND as $name => $callback ) {
			self::$removed[ $name ] ??= false === has_action( 'wp_head', $callback );
		}
		foreach ( self::UNWANTED_CALLBACKS as $callback ) {
			// One of them is hooked twice.
			while ( false !== has_action( 'wp_head', $callback ) ) {
				remove_action( 'wp_head', $callback, has_action( 'wp_head', $callback ) );
			}
		}
	}

	/** @return string[] Which of the tags that the server adds have been removed on purpose. */
	public static function removed_tags(): array {
		return array_keys( array_filter( self::$removed ) );
	}

	public static function dequeue_theme_assets(): void {
		wp_dequeue_script( 'wp-block-template-skip-link' );
		foreach ( array( wp_styles(), wp_scripts() ) as $assets ) {
			foreach ( $assets->queue as $handle ) {
				if ( 0 === strpos( (string) ( $assets->registered[ $handle ]->src ?? '' ), get_theme_root_uri() ) ) {
					$assets->dequeue( $handle );
				}
			}
		}
	}

	/**
	 * Adds to markup the layout rules that its blocks made, which would otherwise have gone into the head or footer.
	 *
	 * @param string $suffix Keeps its numbered class names apart from those of other requests for the same page.
	 */
	public static function with_block_styles( string $suffix, callable $render ): array {
		$store = \WP_Style_Engine_CSS_Rules_Store::get_store( 'block-supports' );
		array_map( array( $store, 'remove_rule' ), array_keys( $store->get_all_rules() ) );
		$rendered = $render();
		$css      = wp_style_engine_get_stylesheet_from_context( 'block-supports' );
		if ( '' !== $css ) {
			$numbered         = '/\bwp-(?:container|block-gallery)-[a-z-]*\d+\b(?!-)/';
			$rendered['html'] = preg_replace( $numbered, "\$0-$suffix", "{$rendered['html']}<style>$css</style>" );
		}
		return $rendered;
	}
}
