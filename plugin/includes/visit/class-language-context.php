<?php
/**
 * Describes what a plugin has decided by the visited URL, such as the language.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** Pages with the same key share their lookups and cached data. On most sites, every page has the key of the site's description. */
final class Language_Context {
	/** The fields of the site's description that a context may change. */
	private const FIELDS = array( 'name', 'description', 'logo', 'frontPage', 'options', 'locale', 'menus', 'sidebars' );

	public static function key(): string {
		$values = array(
			get_locale(),
			set_url_scheme( self::home_link( '/' ), 'http' ),
			get_option( 'blogname' ),
			get_option( 'blogdescription' ),
			(int) get_option( 'page_on_front' ),
			get_nav_menu_locations(),
			// The default language needs a context too, which lists the other languages.
			Visit::is_active() && Third_Party_Hooks::has_locale_filters(),
		);
		return substr( md5( (string) wp_json_encode( $values ) ), 0, 12 );
	}

	/** `home_url()` as a theme gets it. A plugin may change that URL only for themes and menus, so it is read inside a menu. */
	public static function home_link( string $path ): string {
		if ( ! has_filter( 'home_url' ) ) {
			return home_url( $path );
		}
		$link = '';
		$read = static function () use ( $path, &$link ): string {
			$link = home_url( $path );
			return '';
		};
		add_filter( 'pre_wp_nav_menu', $read, PHP_INT_MAX );
		wp_nav_menu( 'theme_location=wp-node' );
		remove_filter( 'pre_wp_nav_menu', $read, PHP_INT_MAX );
		return $link;
	}

	/** Serves the route `context`, within a visit. */
	public static function get_item( array $params ): array {
		$site     = Site_Controller::describe( $params );
		$archives = array_keys( array_filter( $site['types'], static fn ( array $type ): bool => isset( $type['archive'] ) ) );
		return array(
			'key'        => self::key(),
			'site'       => wp_array_slice_assoc( $site, self::FIELDS ),
			'types'      => $site['types'],
			'taxonomies' => $site['taxonomies'],
			'home'       => self::home_link( '/' ),
			'root'       => self::home_link( '' ),
			'archives'   => array_map( 'get_post_type_archive_link', array_combine( $archives, $archives ) ),
			'links'      => array(
				'home'    => self::compare_link( 'home_url', static fn (): string => self::home_link( '/wp-node/' ) ),
				'archive' => self::compare_link( 'year_link', static fn (): string => get_year_link( 2001 ) ),
				'search'  => self::compare_link( 'search_link', static fn (): string => get_search_link( 'wp-node' ) ),
				'feed'    => self::compare_link( 'feed_link', 'get_feed_link' ),
			),
			'searchForm' => (string) get_search_form( array( 'echo' => false ) ),
			'alternates' => Third_Party_Hooks::has_locale_filters() ? self::alternate_links() : '',
		);
	}

	/** What plugins make of one kind of link: the `base` before WordPress's own path, and the `query` that they add. */
	private static function compare_link( string $hook, callable $get_link ): array {
		global $wp_filter;
		$filtered = explode( '?', $get_link(), 2 ) + array( 1 => '' );
		$hooks    = wp_array_slice_assoc( $wp_filter, array( $hook, 'home_url' ) );
		unset( $wp_filter[ $hook ], $wp_filter['home_url'] );
		$plain      = explode( '?', (string) Urls::relative_to( home_url(), $get_link() ), 2 ) + array( 1 => '' );
		$wp_filter += $hooks;

		$end = preg_quote( untrailingslashit( $plain[0] ), '~' );
		return array(
			'base'  => preg_match( "~^(.+?)$end/?$~D", $filtered[0], $match ) ? $match[1] : get_option( 'home' ),
			'query' => http_build_query( array_diff_key( wp_parse_args( $filtered[1] ), wp_parse_args( $plain[1] ) ) ),
		);
	}

	/** Every page of the context depends on this result, so it does not get the tags of all else that the head reads. */
	private static function alternate_links(): string {
		list( $head ) = Read_Recorder::isolate( static fn (): string => Response_Buffer::capture( 'wp_head' ) );
		Cache_Policy::reset();
		preg_match_all( '/<link\s[^<>]*hreflang[^<>]*>/i', $head, $matches );
		return implode( $matches[0] );
	}
}
