<?php
/**
 * Sends visitors of WordPress’s own front end to the frontend, if the settings say so.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Visitor_Redirect {
	public static function register(): void {
		add_action( 'template_redirect', array( self::class, 'redirect' ), 0 );
		add_action( 'wp', array( self::class, 'let_documents_through' ), PHP_INT_MAX );
	}

	/** A theme or plugin that turns all visitors away would also keep the feeds and sitemaps from the frontend. */
	public static function let_documents_through(): void {
		$is_document = is_feed() || is_robots() || is_embed() || get_query_var( 'sitemap' ) || get_query_var( 'sitemap-stylesheet' );
		if ( $is_document && isset( $_SERVER['HTTP_X_WP_NODE_QUIET'] ) && Settings::is_from_frontend() ) {
			remove_all_actions( 'template_redirect' );
			add_action( 'template_redirect', array( wp_sitemaps_get_server(), 'render_sitemaps' ) );
		}
	}

	public static function redirect(): void {
		if ( ! Settings::redirects_visitors() || ! self::is_visit() ) {
			return;
		}
		if ( self::has_frontend_host() ) {
			if ( self::host( Settings::frontend() ) !== self::host( home_url() ) ) {
				// The frontend's address leads here. WordPress would send the visitor on to its own, and so back to us.
				remove_action( 'template_redirect', 'redirect_canonical' );
			}
			return;
		}
		$url    = preg_replace( '~^(https?://[^/]+).*~', '$1', home_url() ) . wp_unslash( $_SERVER['REQUEST_URI'] ?? '/' );
		$target = Links::to_frontend( $url );
		// Temporary, since browsers would remember a permanent redirect after the setting is switched off.
		if ( $target !== $url && wp_redirect( $target, 302, 'wp-node' ) ) {
			exit;
		}
	}

	/** Whether a visitor is asking for a page that the frontend has too. */
	private static function is_visit(): bool {
		$is_preview     = is_preview() || is_customize_preview() || isset( $_GET['preview'] ) || isset( $_GET['wp_theme_preview'] );
		$is_unpublished = is_singular() && ! is_post_publicly_viewable( get_queried_object_id() );
		return in_array( $_SERVER['REQUEST_METHOD'] ?? '', array( 'GET', 'HEAD' ), true )
			&& ! ( Links::is_server_request() || defined( 'REST_REQUEST' ) || $is_preview || $is_unpublished || is_robots() );
	}

	private static function has_frontend_host(): bool {
		$hosts = explode( ',', ( $_SERVER['HTTP_HOST'] ?? '' ) . ',' . ( $_SERVER['HTTP_X_FORWARDED_HOST'] ?? '' ) );
		return in_array( self::host( Settings::frontend() ), array_map( array( self::class, 'host' ), $hosts ), true );
	}

	/** The host of an address or of a header, with its port unless that is a default one. */
	private static function host( string $address ): string {
		return preg_replace( array( '~^https?://~', '~/.*~', '~:(80|443)$~' ), '', strtolower( trim( $address ) ) );
	}
}
