<?php
/**
 * Purges everything when an option changes that any page may show, and after WordPress, a plugin or a theme is updated.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Option_Watcher {
	/** Names are separated by spaces. */
	private const WATCHED_OPTIONS = array(
		'identity'   => 'blogname blogdescription site_icon site_logo home siteurl blog_charset',
		'reading'    => 'show_on_front page_on_front page_for_posts posts_per_page posts_per_rss rss_use_excerpt blog_public',
		'pages'      => 'wp_page_for_privacy_policy wp_attachment_pages_enabled use_smilies default_category users_can_register',
		'discussion' => 'thread_comments* page_comments comments_per_page default_comments_page comment_order close_comments_*',
		'commenters' => 'comment_registration require_name_email show_comments_cookies_opt_in show_avatars avatar_*',
		'dates'      => 'date_format time_format timezone_string gmt_offset start_of_week',
		'language'   => 'WPLANG',
		'permalinks' => 'permalink_structure category_base tag_base',
		'images'     => 'thumbnail_size_* thumbnail_crop medium_size_* medium_large_size_* large_size_* upload_path upload_url_path',
		'theme'      => 'template stylesheet theme_mods_* sidebars_widgets widget_*',
		'plugins'    => 'active_plugins active_sitewide_plugins',
		'yoast'      => 'wpseo wpseo_titles wpseo_social wpseo_taxonomy_meta',
		'other seo'  => 'rank-math-options-* aioseo_options aioseo_options_dynamic seopress_* autodescription-site-settings slim_seo',
		'acf'        => 'options_*',
	);

	/** No filter can add these options: they change while pages are read, or during a delivery. */
	private const IGNORED_OPTIONS = array( '_transient_*', '_site_transient_*', 'cron', 'wp_node_*' );

	/** Keys that WordPress itself writes into theme mods and widget settings, without any edit. */
	private const IGNORED_KEYS = array( 'custom_css_post_id', '_multiwidget' );

	public static function register(): void {
		Safe_Hooks::add_watcher( 'updated_option', array( self::class, 'after_update' ), 10, 3 );
		Safe_Hooks::add_watcher( 'added_option', static fn ( $name, $value ) => self::after_update( $name, array(), $value ), 10, 2 );
		Safe_Hooks::add_watcher( 'deleted_option', array( self::class, 'record' ) );
		Safe_Hooks::add_watcher( 'add_site_option', array( self::class, 'record' ) );
		Safe_Hooks::add_watcher( 'update_site_option', array( self::class, 'record' ) );
		Safe_Hooks::add_watcher( 'upgrader_process_complete', array( Webhook_Dispatcher::class, 'purge_all' ), 10, 0 );
	}

	/**
	 * @param mixed $name
	 * @param mixed $old
	 * @param mixed $value
	 */
	public static function after_update( $name, $old, $value ): void {
		if ( is_array( $old ) && is_array( $value ) ) {
			$ignored = array_flip( self::IGNORED_KEYS );
			if ( array_diff_key( $old, $ignored ) === array_diff_key( $value, $ignored ) ) {
				return;
			}
		} elseif ( is_scalar( $old ) && is_scalar( $value ) && (string) $old === (string) $value ) {
			return;
		}
		self::record( $name );
	}

	/** @param mixed $name */
	public static function record( $name ): void {
		$is_ignored = Wildcard_List::matches( self::IGNORED_OPTIONS, (string) $name );
		if ( ! $is_ignored && Wildcard_List::matches( self::watched_options(), (string) $name ) ) {
			Webhook_Dispatcher::purge_all();
		}
	}

	private static function watched_options(): array {
		$exposed = (array) apply_filters( 'wp_node_options', array() );
		$names   = explode( ' ', implode( ' ', self::WATCHED_OPTIONS ) );
		return (array) apply_filters( 'wp_node_watched_options', array_merge( $names, $exposed ) );
	}
}
