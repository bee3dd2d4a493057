<?php
/**
 * Removes the PHP theme's assets and WordPress's own discovery tags from wp_head() and wp_footer().
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Wp_Head_Cleanup {
	/** They print links to WordPress's own endpoints, or scripts and tags that only PHP pages need. */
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

	/** WordPress's callbacks for tags that the frontend prints itself, or prints on more pages than WordPress does. */
	private const ADDED_BY_FRONTEND = array(
		'canonical' => 'rel_canonical',
		'oembed'    => 'wp_oembed_add_discovery_links',
	);

	/** @var bool[] For each tag of ADDED_BY_FRONTEND, whether the site had removed its callback. */
	private static array $removed = array();

	public static function prepare(): void {
		Block_Assets::prepare();
		// The frontend's theme has feed links even if the PHP theme has none. This is early, so that plugins can remove them.
		add_action( 'after_setup_theme', static fn () => add_theme_support( 'automatic-feed-links' ), PHP_INT_MIN );
	}

	/** Call this when the frontend's theme prints the head. A whole page from a plugin keeps the PHP theme's styles. */
	public static function remove_php_theme(): void {
		add_action( 'wp_enqueue_scripts', array( self::class, 'dequeue_theme_assets' ), PHP_INT_MAX );
		Block_Assets::skip_unused();
		remove_action( 'wp_footer', 'the_block_template_skip_link' );
	}

	public static function remove_core_tags(): void {
		foreach ( self::ADDED_BY_FRONTEND as $name => $callback ) {
			self::$removed[ $name ] ??= false === has_action( 'wp_head', $callback );
		}
		foreach ( self::UNWANTED_CALLBACKS as $callback ) {
			// A loop, because WordPress hooks one of these callbacks twice.
			while ( false !== has_action( 'wp_head', $callback ) ) {
				remove_action( 'wp_head', $callback, has_action( 'wp_head', $callback ) );
			}
		}
	}

	/** @return string[] The tags that the frontend must not add, because the site has removed them on purpose. */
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
	 * Renders markup and appends the CSS that its blocks generated. WordPress would print that CSS in the head or footer.
	 *
	 * @param string $suffix Added to numbered class names, so that they differ from those of other requests for the same page.
	 */
	public static function with_block_styles( string $suffix, callable $render ): array {
		self::take_block_styles();
		$rendered = $render();
		$css      = self::take_block_styles();
		// Markup is in `html`, or in what a call has printed or returned.
		$key = (string) key( array_filter( wp_array_slice_assoc( $rendered, array( 'html', 'printed', 'value' ) ), 'is_string' ) );
		if ( '' !== $css && false !== strpos( $rendered[ $key ] ?? '', '<' ) ) {
			$numbered         = '/\bwp-(?:container|block-gallery)-[a-z-]*\d+\b(?!-)/';
			$rendered[ $key ] = preg_replace( $numbered, "\$0-$suffix", "{$rendered[ $key ]}<style>$css</style>" );
		}
		return $rendered;
	}

	private static function take_block_styles(): string {
		$css   = wp_style_engine_get_stylesheet_from_context( 'block-supports' );
		$store = \WP_Style_Engine_CSS_Rules_Store::get_store( 'block-supports' );
		array_map( array( $store, 'remove_rule' ), array_keys( $store->get_all_rules() ) );
		return $css;
	}
}
