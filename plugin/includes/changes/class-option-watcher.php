<?php
/**
 * Notes the changes that may show on any page.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Option_Watcher {
	/** Names are separated by spaces. */
	private const OPTIONS = array(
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

	/** No filter can add these: they change while pages are read, or while a delivery is made. */
	private const NEVER = array( '_transient_*', '_site_transient_*', 'cron', 'wp_node_*' );

	/** What WordPress writes into theme mods and widget settings of its own accord. */
	private const BOOKKEEPING = array( 'custom_css_post_id', '_multiwidget' );

	public static function register(): void {
		Safe_Hooks::watch( 'updated_option', array( self::class, 'after_update' ), 10, 3 );
		Safe_Hooks::watch( 'added_option', static fn( $name, $value ) => self::after_update( $name, array(), $value ), 10, 2 );
		Safe_Hooks::watch( 'deleted_option', array( self::class, 'note_option' ) );
		Safe_Hooks::watch( 'add_site_option', array( self::class, 'note_option' ) );
		Safe_Hooks::watch( 'update_site_option', array( self::class, 'note_option' ) );
		Safe_Hooks::watch( 'upgrader_process_complete', array( Webhook_Dispatcher::class, 'purge_all' ), 10, 0 );
	}

	public static function after_update( $name, $old, $value ): void {
		if ( is_array( $old ) && is_array( $value ) ) {
			$ignored = array_flip( self::BOOKKEEPING );
			if ( array_diff_key( $old, $ignored ) === array_diff_key( $value, $ignored ) ) {
				return;
			}
		} elseif ( is_scalar( $old ) && is_scalar( $value ) && (string) $old === (string) $value ) {
			return;
		}
		self::note_option( $name );
	}

	public static function note_option( $name ): void {
		if ( ! Wildcard_List::has( self::NEVER, (string) $name ) && Wildcard_List::has( self::watched(), (string) $name ) ) {
			Webhook_Dispatcher::purge_all();
		}
	}

	private static function watched(): array {
		$exposed = (array) apply_filters( 'wp_node_options', array() );
		return (array) apply_filters( 'wp_node_watched_options', array_merge( explode( ' ', implode( ' ', self::OPTIONS ) ), $exposed ) );
	}
}
