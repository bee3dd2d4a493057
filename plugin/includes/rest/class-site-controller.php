<?php
/**
 * Serves the frontend's request for site-wide data: options, post types, taxonomies, menus and the locale.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post_Type;
use WP_Taxonomy;

final class Site_Controller {
	private const INTEGER_OPTIONS = array(
		'posts_per_page',
		'page_on_front',
		'page_for_posts',
		'wp_page_for_privacy_policy',
		'start_of_week',
		'default_category',
		'blog_public',
		'show_avatars',
		'thread_comments',
		'thread_comments_depth',
		'page_comments',
		'comments_per_page',
		'require_name_email',
		'comment_registration',
	);
	private const STRING_OPTIONS   = array( 'date_format', 'time_format', 'show_on_front', 'default_comments_page', 'comment_order' );

	/**
	 * @param array $params `strings` lists the WordPress strings to translate, each as "text" or "text|context".
	 *                      `usesReads` is true if the frontend purges by the tags of reads, and false if it only looks.
	 *                      With `testDelivery`, the response is the result of a test webhook instead.
	 */
	public static function get_item( array $params ): array {
		if ( ! empty( $params['testDelivery'] ) && Settings::is_complete() ) {
			$delivery = Delivery_Attempt::test();
			return array(
				'delivered'   => $delivery->succeeded(),
				'explanation' => $delivery->explain(),
			);
		}
		list( $site, $tags ) = Read_Recorder::isolate( static fn (): array => self::describe( $params ) );
		// Every cache entry depends on the site's description.
		$tags = array_merge( Read_Recorder::boot_tags(), $tags );
		if ( ! array_key_exists( 'usesReads', $params ) ) {
			Site_Wide_Cache_Tags::mark_unused();
		} elseif ( $params['usesReads'] ) {
			Site_Wide_Cache_Tags::add( $tags );
			Mu_Plugin_Installer::install();
			Permission_Requests::create_option();
		}
		$site['plugin']['hasLoader'] = Mu_Plugin_Installer::is_installed();
		$site['contextKey']          = Language_Context::key();
		$site['network']             = is_multisite() ? Network_Sites::describe() : null;
		return $site + array( 'cacheTags' => Site_Wide_Cache_Tags::omit( $tags ) );
	}

	public static function describe( array $params ): array {
		global $wp_rewrite;
		$is_static = 'page' === get_option( 'show_on_front' );
		return array(
			'name'              => get_bloginfo( 'name' ),
			'description'       => get_bloginfo( 'description' ),
			'home'              => home_url(),
			'wordpress'         => site_url(),
			'fileFolders'       => array( content_url(), wp_get_upload_dir()['baseurl'] ),
			'backend'           => array(
				'codeFolders'  => array( includes_url(), admin_url(), content_url(), plugins_url(), WPMU_PLUGIN_URL, get_theme_root_uri() ),
				'uploads'      => wp_get_upload_dir()['baseurl'],
				'restPrefix'   => rest_get_url_prefix(),
				'loginCookies' => Relayed_Request::login_cookies(),
			),
			'timezone'          => get_option( 'timezone_string' ) ?: (float) get_option( 'gmt_offset' ),
			'version'           => (float) get_bloginfo( 'version' ),
			'icon'              => get_site_icon_url(),
			'logo'              => (int) get_theme_mod( 'custom_logo' ),
			'frontPage'         => $is_static ? (int) get_option( 'page_on_front' ) : 0,
			'showsPostsOnFront' => ! $is_static,
			'types'             => array_map( array( self::class, 'post_type' ), Content_Visibility::post_types() ),
			'taxonomies'        => array_map( array( self::class, 'taxonomy' ), Content_Visibility::taxonomies() ),
			'permalinks'        => array(
				'structure'  => (string) $wp_rewrite->permalink_structure,
				'front'      => trim( (string) $wp_rewrite->front, '/' ),
				'authorBase' => trim( $wp_rewrite->front . $wp_rewrite->author_base, '/' ),
			),
			'options'           => self::options(),
			'locale'            => self::locale( (array) ( $params['strings'] ?? array() ) ),
			'menus'             => Menus_Controller::get_menus(),
			'sidebars'          => array_values( array_filter( array_keys( $GLOBALS['wp_registered_sidebars'] ), 'is_active_sidebar' ) ),
			'blockStyles'       => Block_Assets::style_handles(),
			'plugin'            => array(
				'version'        => VERSION,
				'protocol'       => PROTOCOL,
				'oldestProtocol' => OLDEST_PROTOCOL,
				'frontend'       => Settings::frontend(),
				'theme'          => Frontend_Theme_Support::hash(),
				'features'       => array( 'visit', 'reads', 'calls', 'relay' ),
				'needsSample'    => Site_Wide_Cache_Tags::needs_sample(),
				'damped'         => Frequent_Write_Damper::damped(),
			),
		);
	}

	private static function options(): array {
		$options = array( 'language' => get_locale() );
		/** Filters the names of further options that the frontend may read. */
		foreach ( array_merge( self::INTEGER_OPTIONS, self::STRING_OPTIONS, apply_filters( 'wp_node_options', array() ) ) as $name ) {
			$options[ $name ] = in_array( $name, self::INTEGER_OPTIONS, true ) ? (int) get_option( $name ) : get_option( $name );
		}
		return $options;
	}

	private static function post_type( WP_Post_Type $type ): array {
		$archive = $type->has_archive ? (string) get_post_type_archive_link( $type->name ) : '';
		return self::shared_fields( $type ) + array(
			'description' => $type->description,
			'public'      => is_post_type_viewable( $type ),
			'searchable'  => ! $type->exclude_from_search,
			'taxonomies'  => Content_Visibility::taxonomies_of( $type->name ),
		) + ( $archive ? array( 'archive' => substr( $archive, strlen( home_url() ) ) ) : array() );
	}

	private static function taxonomy( WP_Taxonomy $taxonomy ): array {
		return self::shared_fields( $taxonomy ) + array(
			'singularLabel' => $taxonomy->labels->singular_name,
			'field'         => $taxonomy->rest_base ?: $taxonomy->name,
			'public'        => is_taxonomy_viewable( $taxonomy ),
			'types'         => array_values( $taxonomy->object_type ),
		);
	}

	/** @param WP_Post_Type|WP_Taxonomy $object */
	private static function shared_fields( object $object ): array {
		global $wp_rewrite;
		$structure = (string) $wp_rewrite->get_extra_permastruct( $object->name );
		return array(
			'name'         => $object->name,
			'label'        => $object->labels->name,
			'route'        => '/' . ( $object->rest_namespace ?: 'wp/v2' ) . '/' . ( $object->rest_base ?: $object->name ),
			'hierarchical' => (bool) $object->hierarchical,
			'base'         => trim( explode( '%', $structure )[0], '/' ),
			'queryVar'     => is_string( $object->query_var ) ? $object->query_var : $object->name,
		);
	}

	private static function locale( array $strings ): array {
		global $wp_locale;
		$translated = array();
		foreach ( $strings as $key ) {
			$parts              = explode( '|', (string) $key, 2 );
			$translated[ $key ] = isset( $parts[1] ) ? translate_with_gettext_context( $parts[0], $parts[1] ) : translate( $parts[0] );
		}
		$declines = 'on' === translate_with_gettext_context( 'off', 'decline months names: on or off' );
		return array(
			'strings'       => (object) $translated,
			'months'        => array_values( $wp_locale->month ),
			'shortMonths'   => array_map( array( $wp_locale, 'get_month_abbrev' ), array_values( $wp_locale->month ) ),
			'genitives'     => $declines ? array_values( $wp_locale->month_genitive ) : array(),
			'weekdays'      => array_values( $wp_locale->weekday ),
			'shortWeekdays' => array_map( array( $wp_locale, 'get_weekday_abbrev' ), array_values( $wp_locale->weekday ) ),
			'meridiem'      => $wp_locale->meridiem,
			'thousands'     => $wp_locale->number_format['thousands_sep'],
			'decimalPoint'  => $wp_locale->number_format['decimal_point'],
			'rtl'           => is_rtl(),
		);
	}
}
