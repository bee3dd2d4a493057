<?php
/**
 * Redirects visitors from PHP pages to the frontend, if that setting is on.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Redirect_To_Frontend {
	public static function register(): void {
		add_action( 'template_redirect', array( self::class, 'prepare' ), 0 );
	}

	public static function prepare(): void {
		if ( ! Settings::redirects_visitors() || ! self::is_public_page_request() ) {
			return;
		}
		if ( self::has_frontend_host() ) {
			if ( Urls::host( Settings::frontend() ) !== Urls::host( home_url() ) ) {
				// The frontend's URL reaches WordPress. A canonical redirect to the home URL would then cause a redirect loop.
				remove_action( 'template_redirect', 'redirect_canonical' );
			}
			return;
		}
		if ( is_feed() || get_query_var( 'sitemap' ) ) {
			self::redirect();
			return;
		}
		// Other plugins run first, because the frontend sends visitors to WordPress for downloads that it cannot relay.
		remove_action( 'template_redirect', 'redirect_canonical' );
		add_action( 'template_redirect', array( self::class, 'redirect' ), PHP_INT_MAX );
	}

	public static function redirect(): void {
		$url    = preg_replace( '~^(https?://[^/]+).*~', '$1', home_url() ) . wp_unslash( $_SERVER['REQUEST_URI'] ?? '/' );
		$target = Urls::to_frontend( $url );
		// Temporary, since browsers would remember a permanent redirect after the setting is switched off.
		if ( $target !== $url && wp_redirect( $target, 302, 'wp-node' ) ) {
			exit;
		}
	}

	/** Whether a visitor requests a page that the frontend also has. Editors are excluded, because page builders need PHP pages. */
	private static function is_public_page_request(): bool {
		$is_preview     = is_preview() || is_customize_preview() || isset( $_GET['preview'] ) || isset( $_GET['wp_theme_preview'] );
		$is_unpublished = is_singular() && ! is_post_publicly_viewable( get_queried_object_id() );
		return in_array( $_SERVER['REQUEST_METHOD'] ?? '', array( 'GET', 'HEAD' ), true ) && ! self::is_editor()
			&& ! ( Urls::is_frontend_request() || defined( 'REST_REQUEST' ) || $is_preview || $is_unpublished || is_robots() );
	}

	private static function is_editor(): bool {
		return is_user_logged_in() && ( current_user_can( 'edit_posts' ) || current_user_can( 'edit_pages' )
			|| ( is_singular() && current_user_can( 'edit_post', get_queried_object_id() ) ) );
	}

	private static function has_frontend_host(): bool {
		$hosts = explode( ',', ( $_SERVER['HTTP_HOST'] ?? '' ) . ',' . ( $_SERVER['HTTP_X_FORWARDED_HOST'] ?? '' ) );
		return in_array( Urls::host( Settings::frontend() ), array_map( array( Urls::class, 'host' ), $hosts ), true );
	}
}
