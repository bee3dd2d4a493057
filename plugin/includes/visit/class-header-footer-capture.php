<?php
/**
 * Separates a template’s own content from the PHP theme’s header and footer.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** Markers in the output show where each part begins, because a template may exit anywhere and plugins open their own buffers. */
final class Header_Footer_Capture {
	private static string $marker_id;

	/** Whether the frontend's theme will print the header and footer. */
	private static bool $uses_frontend_theme = false;

	/** Whether this plugin is firing the theme's hooks, and not a template. */
	private static bool $is_simulating = false;

	/** False if a plugin ended the request in the header, as maintenance snippets do. Then there is no content. */
	private static bool $is_past_header = false;

	private static bool $has_head = false;
	private static bool $has_footer = false;

	/** @var array<string, string> */
	private static array $hook_output = array();

	public static function start(): void {
		self::$marker_id = bin2hex( random_bytes( 8 ) );
		add_action( 'get_header', array( self::class, 'use_frontend_theme' ), PHP_INT_MIN );
		Safe_Hooks::add( 'get_header', array( self::class, 'skip_header' ), PHP_INT_MAX, 2 );
		Safe_Hooks::add( 'get_sidebar', array( self::class, 'skip_sidebar' ), PHP_INT_MAX, 2 );
		Safe_Hooks::add( 'pre_render_block', array( self::class, 'skip_template_part' ), PHP_INT_MAX, 2 );
		add_action( 'wp_body_open', static fn () => self::print_marker( 'content' ), PHP_INT_MAX );
		add_action( 'get_footer', static fn () => self::print_marker( '/content' ), PHP_INT_MIN );
		add_action( 'wp_head', array( self::class, 'before_head' ), PHP_INT_MIN );
		add_action( 'wp_footer', array( self::class, 'before_footer' ), PHP_INT_MIN );
	}

	/** Whether a template called for the theme's header, which means that the template printed only the content of a page. */
	public static function has_content(): bool {
		return self::$uses_frontend_theme && self::$is_past_header && ! self::$is_simulating;
	}

	/**
	 * @param mixed $name
	 * @param mixed $args
	 */
	public static function skip_header( $name = '', $args = array() ): void {
		// get_header() loads its file only once. Loading the file here first lets the marker follow the header.
		self::load_theme_file( 'header', $name, $args );
		self::print_marker( 'content' );
	}

	/**
	 * @param mixed $name
	 * @param mixed $args
	 */
	public static function skip_sidebar( $name = '', $args = array() ): void {
		if ( self::$uses_frontend_theme ) {
			Response_Buffer::capture( static fn () => self::load_theme_file( 'sidebar', $name, $args ) );
		}
	}

	/**
	 * A block template asks for the header and footer as template parts.
	 *
	 * @param mixed $html
	 * @return mixed
	 */
	public static function skip_template_part( $html, array $block ) {
		if ( 'core/template-part' !== ( $block['blockName'] ?? '' ) || self::$is_simulating || doing_filter( 'the_content' ) ) {
			return $html;
		}
		$attributes = (array) $block['attrs'];
		$id         = ( $attributes['theme'] ?? get_stylesheet() ) . '//' . ( $attributes['slug'] ?? '' );
		$names      = wp_array_slice_assoc( $attributes, array( 'area', 'tagName', 'slug' ) );
		$is_layout  = static fn ( array $names ): bool => (bool) array_intersect( $names, array( 'header', 'footer' ) );
		if ( ! $is_layout( $names ) && ! $is_layout( array( get_block_template( $id, 'wp_template_part' )->area ?? '' ) ) ) {
			return $html;
		}
		self::use_frontend_theme();
		return '';
	}

	public static function before_head(): void {
		if ( self::$uses_frontend_theme ) {
			self::$has_head = true;
			Wp_Head_Cleanup::remove_core_tags();
			self::mark_hook_output( 'wp_head', 'head' );
		}
	}

	public static function before_footer(): void {
		if ( self::$uses_frontend_theme ) {
			self::$has_footer = true;
			self::print_marker( '/content' );
			self::mark_hook_output( 'wp_footer', 'footer' );
		}
	}

	/**
	 * Fires the hooks that a PHP theme fires before its content. Plugins use these hooks to refuse visitors and to add filters.
	 *
	 * @return string What wp_head() printed.
	 */
	public static function run_header_hooks( bool $with_head ): string {
		self::start_simulation();
		$run = static function () use ( $with_head ): void {
			if ( ! wp_is_block_theme() ) {
				self::run_theme_hook( 'get_header', null, array() );
			}
			if ( $with_head && ! self::$has_head ) {
				wp_head();
			}
			self::run_theme_hook( 'wp_body_open' );
			self::run_loop_hook( 'loop_start' );
		};
		return self::between_markers( 'head', Response_Buffer::capture( $run ) );
	}

	/** Fires `loop_start` or `loop_end` as the main query's loop would, and drops what it prints. */
	public static function run_loop_hook( string $hook ): void {
		$run = static function () use ( $hook ): void {
			// A plugin may close a buffer at loop_end that it opened at loop_start. It must not close ours instead.
			ob_start();
			do_action_ref_array( $hook, array( &$GLOBALS['wp_query'] ) );
		};
		if ( $GLOBALS['wp_query']->post_count ) {
			Response_Buffer::capture( $run );
		}
	}

	/** Returns what wp_head() prints. For block themes, which render the head after the content. */
	public static function run_wp_head(): string {
		return self::between_markers( 'head', Response_Buffer::capture( 'wp_head' ) );
	}

	/** Fires the hooks that a PHP theme fires after its content, and returns what wp_footer() printed. */
	public static function run_footer_hooks(): string {
		$run = static function (): void {
			if ( ! wp_is_block_theme() ) {
				self::run_theme_hook( 'get_footer', null, array() );
			}
			if ( ! self::$has_footer ) {
				wp_footer();
			}
		};
		return self::between_markers( 'footer', Response_Buffer::capture( $run ) );
	}

	/** What each theme hook printed, so that a view which fires one needs no further request. */
	public static function hook_output(): object {
		return (object) self::$hook_output;
	}

	/** The head, content and footer in a template's output. */
	public static function split( string $output ): array {
		self::$is_simulating = true;
		$body                = explode( self::marker( '/content' ), $output, 2 )[0];
		$pieces              = explode( self::marker( 'content' ), $body );
		// A page may have only one <main>, and the frontend's layout prints it.
		$content = preg_replace( array( '~<main id="main"~', '~<(/?)main(?=[\s>])~' ), array( '<div', '<$1div' ), end( $pieces ) );
		return array(
			'head'    => self::$has_head ? self::between_markers( 'head', $output ) : self::run_wp_head(),
			'content' => self::without_markers( $content ),
			'footer'  => self::$has_footer ? self::between_markers( 'footer', $output ) : self::run_footer_hooks(),
		);
	}

	public static function without_markers( string $output ): string {
		$names = array( 'head', '/head', 'content', '/content', 'footer', '/footer' );
		return str_replace( array_map( array( self::class, 'marker' ), $names ), '', $output );
	}

	public static function use_frontend_theme(): void {
		self::$uses_frontend_theme = true;
		Wp_Head_Cleanup::remove_php_theme();
	}

	/** @param mixed ...$args */
	private static function run_theme_hook( string $hook, ...$args ): void {
		// A callback may open a buffer for the rest of the page, or answer the visitor and exit, so this opens no buffer of its own.
		list( $level, $start ) = array( ob_get_level(), (int) ob_get_length() );
		do_action( $hook, ...$args );
		$printed                    = substr( (string) ob_get_contents(), ob_get_level() === $level ? $start : 0 );
		self::$hook_output[ $hook ] = self::without_markers( (string) $printed );
	}

	private static function start_simulation(): void {
		self::$is_simulating = true;
		self::$has_head      = false;
		self::$has_footer    = false;
		self::use_frontend_theme();
		// A template may have printed a head that is now discarded, so its styles and scripts must be printed again.
		if ( did_action( 'wp_head' ) ) {
			wp_styles()->done  = array();
			wp_scripts()->done = array();
		}
	}

	/**
	 * @param mixed $name
	 * @param mixed $args
	 */
	private static function load_theme_file( string $kind, $name, $args ): void {
		if ( ! self::$is_simulating ) {
			locate_template( array_merge( $name ? array( "$kind-$name.php" ) : array(), array( "$kind.php" ) ), true, true, (array) $args );
		}
	}

	/** The closing marker is added only now, so that it follows every other callback. */
	private static function mark_hook_output( string $hook, string $name ): void {
		self::print_marker( $name );
		add_action( $hook, static fn () => self::print_marker( "/$name" ), PHP_INT_MAX );
	}

	private static function print_marker( string $name ): void {
		if ( self::$uses_frontend_theme ) {
			self::$is_past_header = self::$is_past_header || 'content' === $name;
			echo self::marker( $name );
		}
	}

	private static function marker( string $name ): string {
		return "<!--wp-node-$name-" . self::$marker_id . '-->';
	}

	private static function between_markers( string $name, string $output ): string {
		$rest = explode( self::marker( $name ), $output, 2 )[1] ?? '';
		return self::without_markers( explode( self::marker( "/$name" ), $rest, 2 )[0] );
	}
}
