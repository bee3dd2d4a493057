<?php
/**
 * Safe versions of the functions whose arguments could reach private data.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** Each takes the place of the function of the same name, whatever the site allows. */
final class Guarded_Functions {
	/** The last few are WordPress's own, which are safe with any argument. */
	private const METHODS = array(
		'WP_Query'            => array( Guarded_Queries::class, 'query' ),
		'get_posts'           => array( Guarded_Queries::class, 'get_posts' ),
		'get_children'        => array( Guarded_Queries::class, 'get_children' ),
		'get_page_by_title'   => array( Guarded_Queries::class, 'get_page_by_title' ),
		'get_field'           => array( Guarded_Acf_Functions::class, 'get_field' ),
		'get_fields'          => array( Guarded_Acf_Functions::class, 'get_fields' ),
		'get_field_object'    => array( Guarded_Acf_Functions::class, 'get_field_object' ),
		'get_field_objects'   => array( Guarded_Acf_Functions::class, 'get_field_objects' ),
		'the_field'           => array( Guarded_Acf_Functions::class, 'the_field' ),
		'get_option'          => array( self::class, 'get_option' ),
		'get_transient'       => array( self::class, 'get_transient' ),
		'the_widget'          => array( self::class, 'the_widget' ),
		'wp_nav_menu'         => array( self::class, 'wp_nav_menu' ),
		'comment_form'        => array( self::class, 'comment_form' ),
		'menu_tree'           => array( self::class, 'menu_tree' ),
		'menu_items'          => array( self::class, 'menu_items' ),
		'get_bloginfo'        => array( self::class, 'get_bloginfo' ),
		'url_to_postid'       => array( self::class, 'url_to_postid' ),
		'is_function_defined' => array( self::class, 'is_function_defined' ),
		'do_shortcode'        => 'do_shortcode',
		'post_type_supports'  => 'post_type_supports',
		'post_type_exists'    => 'post_type_exists',
		'taxonomy_exists'     => 'taxonomy_exists',
	);

	public static function has( string $name ): bool {
		return isset( self::METHODS[ $name ] );
	}

	public static function callback( string $name ): callable {
		return self::METHODS[ $name ];
	}

	public static function returns_fields( string $name ): bool {
		return Guarded_Acf_Functions::class === ( self::METHODS[ $name ][0] ?? null );
	}

	/**
	 * @param mixed $fallback
	 * @return mixed
	 */
	public static function get_option( string $name, $fallback = false ) {
		if ( ! self::is_exposed( $name ) ) {
			throw Permission_Requests::refuse( 'option', $name );
		}
		return get_option( $name, $fallback );
	}

	/** Says nothing about PHP's own functions, which show how the host is set up. */
	public static function is_function_defined( string $name ): bool {
		return ! in_array( Call_Permissions::of_function( $name ), array( Call_Permissions::UNDEFINED, Call_Permissions::INTERNAL ), true );
	}

	public static function get_bloginfo( string $show = '', string $filter = 'raw' ): string {
		return 'admin_email' === $show ? self::get_option( $show ) : get_bloginfo( $show, $filter );
	}

	/** A view knows only the frontend's URLs. */
	public static function url_to_postid( string $url ): int {
		$path = Urls::relative_to( Settings::frontend(), $url );
		$id   = (int) url_to_postid( null === $path ? $url : home_url( $path ) );
		return Call_Arguments::post( $id ) ? $id : 0;
	}

	/**
	 * Plugins keep tokens in transients. A miss is a normal answer, so a transient that is not allowed is only listed.
	 *
	 * @return mixed
	 */
	public static function get_transient( string $name ) {
		if ( self::is_exposed( "_transient_$name" ) ) {
			return get_transient( $name );
		}
		Permission_Requests::refuse( 'option', "_transient_$name" );
		return false;
	}

	/**
	 * Only WordPress's own widgets are safe with any settings, and not the one that fetches a feed.
	 *
	 * @param array|string ...$args
	 */
	public static function the_widget( string $widget, ...$args ): void {
		$core    = 'Nav_Menu_Widget|Widget_(?:Archives|Calendar|Categories|Meta|Pages|Recent_Posts|Recent_Comments|Search|Tag_Cloud)';
		$is_core = preg_match( "/^WP_(?:$core)$/D", $widget );
		if ( ! $is_core && ! Wildcard_List::matches( (array) apply_filters( 'wp_node_functions', array() ), $widget ) ) {
			throw Permission_Requests::refuse( 'function', $widget );
		}
		the_widget( $widget, ...$args );
	}

	public static function wp_nav_menu( array $args = array() ): void {
		$falls_back = ! isset( $args['fallback_cb'] ) || $args['fallback_cb'];
		Call_Arguments::check( array_diff_key( $args, array( 'fallback_cb' => true ) ), true );
		$args = array(
			'echo'        => true,
			'fallback_cb' => $falls_back ? 'wp_page_menu' : false,
		) + $args;
		Object_Cache_Reads::links_only( static fn () => wp_nav_menu( $args ) );
	}

	/** The current post's form, with what other plugins add to it. */
	public static function comment_form( array $args = array() ): void {
		Call_Arguments::check( $args, true );
		// The frontend's pages are shared, so they cannot remember a commenter's name.
		remove_action( 'set_comment_cookies', 'wp_set_comment_cookies' );
		comment_form( $args + array( 'format' => 'html5' ) );
	}

	/** The items of a location's menu, after other plugins' filters, and with the classes for the current page. */
	public static function menu_tree( string $location ): array {
		$items   = array();
		$capture = static function ( $found ) use ( &$items ) {
			$items = (array) $found;
			return $found;
		};
		add_filter( 'wp_nav_menu_objects', $capture, PHP_INT_MAX );
		$args = array(
			'theme_location' => $location,
			'fallback_cb'    => false,
		);
		Response_Buffer::capture( static fn () => self::wp_nav_menu( $args ) );
		remove_filter( 'wp_nav_menu_objects', $capture, PHP_INT_MAX );
		return array_map( array( Menus_Controller::class, 'record' ), array_values( $items ) );
	}

	/** A menu's items as plugins make them for the current page. */
	public static function menu_items( int $id ): array {
		return Menus_Controller::get_items( compact( 'id' ) )['items'];
	}

	private static function is_exposed( string $option ): bool {
		return in_array( $option, (array) apply_filters( 'wp_node_options', array() ), true );
	}
}
