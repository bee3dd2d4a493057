<?php
/**
 * Decides whether the template that WordPress chose is the PHP theme’s or another plugin’s.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Block_Template;

final class Template_Interceptor {
	/** A plugin may use these file names for any purpose, so a frontend view of the same name does not replace the plugin's file. */
	private const GENERIC_NAMES = array(
		'404',
		'archive',
		'attachment',
		'author',
		'category',
		'date',
		'front-page',
		'home',
		'index',
		'page',
		'search',
		'single',
		'singular',
		'tag',
		'taxonomy',
	);

	/** @var string[] The names of the frontend's views. */
	private static array $views;

	/** @var WP_Block_Template[] The block templates that WordPress has looked up in this request. */
	private static array $block_templates = array();

	/** The file and the block markup that WordPress chose, before other plugins filtered them. */
	private static ?string $default_file = null;
	private static ?string $default_blocks = null;

	/** The name of a plugin's template that is being run. */
	private static ?string $name = null;

	private static bool $is_from_theme = false;

	/** A template of the PHP theme that a plugin chose instead of the default template. */
	private static ?string $preferred = null;

	public static function start( array $views ): void {
		self::$views = array_diff( array_filter( $views, 'is_string' ), self::GENERIC_NAMES );
		Safe_Hooks::add( 'get_block_templates', array( self::class, 'record_block_templates' ), PHP_INT_MAX );
		add_filter( 'template_include', array( self::class, 'record_default' ), PHP_INT_MIN );
	}

	public static function record_block_templates( array $templates ): array {
		self::$block_templates = array_merge( $templates, self::$block_templates );
		return $templates;
	}

	/**
	 * @param mixed $file
	 * @return mixed
	 */
	public static function record_default( $file ) {
		// Plugins with templates of their own apply this filter too, and so does WordPress for an embed.
		if ( null === self::$default_file && ! is_embed() ) {
			self::$default_file   = self::real_path( $file );
			self::$default_blocks = self::block_markup();
			// Added only now, so that it follows every other callback.
			add_filter( 'template_include', array( self::class, 'intercept' ), PHP_INT_MAX );
		}
		return $file;
	}

	/**
	 * Ends the visit if the frontend has a view for the template. Any other template is left to run.
	 *
	 * @param mixed $file
	 * @return mixed
	 */
	public static function intercept( $file ) {
		remove_filter( 'template_include', array( self::class, 'intercept' ), PHP_INT_MAX );
		$path          = self::real_path( $file );
		$is_blocks     = self::real_path( ABSPATH . WPINC . '/template-canvas.php' ) === $path;
		$name          = $is_blocks ? self::block_template()->slug ?? '' : self::name_of( $path );
		$is_from_theme = $is_blocks ? self::is_block_template_from_theme() : self::is_in_theme( $path );

		if ( '' === $path ? '' === self::$default_file : $is_from_theme && ( '' === $name || self::is_in_hierarchy( $name ) ) ) {
			Visit::send_page();
		}
		if ( $is_from_theme && in_array( $name, self::GENERIC_NAMES, true ) ) {
			self::$preferred = $name;
			if ( '404' === $name ) {
				Main_Query_Serializer::force_404();
			}
			Visit::send_page();
		}
		self::$name          = $name ?: null;
		self::$is_from_theme = $is_from_theme;
		if ( self::is_replaced() || ! Visit::wants_page() ) {
			Visit::send_page();
		}
		return $file;
	}

	/** The name of the plugin's template, if any. A plugin may print a block template and exit before intercept() runs. */
	public static function name(): ?string {
		if ( self::was_wrapped() ) {
			return null;
		}
		$is_changed = null !== self::$default_file && self::block_markup() !== self::$default_blocks;
		return self::$name ?? ( $is_changed ? self::block_template()->slug ?? null : null );
	}

	/** Whether the frontend has a view that takes the place of the plugin's template. */
	public static function is_replaced(): bool {
		return in_array( self::name(), self::$views, true );
	}

	/** Whether the PHP theme's own layout wrapper, as in Sage 8, included the default template. A plugin's may hide text. */
	public static function was_wrapped(): bool {
		$file = (string) self::$default_file;
		return self::$name && self::$is_from_theme && self::name_of( $file ) !== self::$name
			&& in_array( $file, get_included_files(), true );
	}

	/** The views to try before those of the template hierarchy. */
	public static function preferred_views(): array {
		return array_filter( array_merge( array_diff( array( self::name() ), self::GENERIC_NAMES ), array( self::$preferred ) ) );
	}

	private static function is_in_hierarchy( string $name ): bool {
		return in_array( $name, array_map( array( self::class, 'name_of' ), Template_Hierarchy::files() ), true );
	}

	private static function is_block_template_from_theme(): bool {
		$template = self::block_template();
		if ( ! $template ) {
			return self::block_markup() === self::$default_blocks;
		}
		return get_stylesheet() === $template->theme && ! in_array( 'plugin', array( $template->source, $template->origin ), true );
	}

	private static function block_template(): ?WP_Block_Template {
		$id      = $GLOBALS['_wp_current_template_id'] ?? null;
		$matches = array_filter(
			self::$block_templates,
			static fn ( $template ): bool => $template instanceof WP_Block_Template && self::block_markup() === $template->content
		);
		// Two templates may have the same markup. WordPress 6.1 does not say which one it took.
		return current( wp_list_filter( $matches, compact( 'id' ) ) ?: $matches ) ?: null;
	}

	private static function block_markup(): ?string {
		return $GLOBALS['_wp_current_template_content'] ?? null;
	}

	private static function is_in_theme( string $path ): bool {
		$is_below = static fn ( string $folder ): bool => 0 === strpos( $path, self::real_path( $folder ) . DIRECTORY_SEPARATOR );
		return (bool) array_filter( array_filter( array( get_stylesheet_directory(), get_template_directory() ), 'is_dir' ), $is_below );
	}

	private static function name_of( string $file ): string {
		return preg_replace( '~(\.blade)?\.(php|html)$~', '', wp_basename( $file ) );
	}

	/** @param mixed $file */
	private static function real_path( $file ): string {
		$is_text = is_string( $file ) || ( is_object( $file ) && method_exists( $file, '__toString' ) );
		return $is_text && '' !== (string) $file ? (string) realpath( (string) $file ) : '';
	}
}
