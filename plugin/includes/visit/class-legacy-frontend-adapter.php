<?php
/**
 * What a server of release 0.1.0 expects of a visit.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** That server knows pages and redirects. For any other answer it would look the post up by its slug, and show it. */
final class Legacy_Frontend_Adapter {
	public static function register(): void {
		add_action( 'wp', array( self::class, 'skip_redirects_for_feeds' ), PHP_INT_MAX );
	}

	public static function before_redirects( array $params ): void {
		// It asks for these at their own URLs.
		if ( is_feed() || is_robots() || is_favicon() || is_trackback() || is_embed() || get_query_var( 'sitemap' ) ) {
			Visit::send( array( 'kind' => 'other' ) );
			exit;
		}
		if ( ! Visit::wants_page() ) {
			Visit::send_page();
		}
		// It cannot say which redirect is the one that sends all visitors away, so only WordPress's own are run.
		if ( ! empty( $params['quiet'] ) ) {
			wp_old_slug_redirect();
			redirect_canonical();
			Visit::send_page();
		}
	}

	/** On a site that sends all visitors away, lets that server's request for a feed or sitemap through. */
	public static function skip_redirects_for_feeds(): void {
		$is_feed_like = is_feed() || is_robots() || is_embed() || get_query_var( 'sitemap' ) || get_query_var( 'sitemap-stylesheet' );
		if ( $is_feed_like && isset( $_SERVER['HTTP_X_WP_NODE_QUIET'] ) && Settings::is_from_frontend() ) {
			remove_all_actions( 'template_redirect' );
			add_action( 'template_redirect', array( wp_sitemaps_get_server(), 'render_sitemaps' ) );
		}
	}

	/** Null for a fatal error, whose 500 that server understands as it is. */
	public static function convert_response( array $response ): ?array {
		switch ( $response['kind'] ) {
			case 'part':
				return $response['value'];
			case 'fatal':
				return null;
			case 'file':
			case 'response':
				$is_download = 200 === Response_Buffer::status()
					&& false === stripos( Response_Buffer::header( 'content-type' ) ?: 'html', 'html' );
				return $is_download ? array( 'kind' => 'other' ) : self::not_found();
			default:
				return $response;
		}
	}

	private static function not_found(): array {
		$texts = array_fill_keys( array( 'head', 'footer', 'documentTitle', 'archiveTitle', 'archiveDescription' ), '' );
		return array(
			'kind'    => 'page',
			'flags'   => array( '404' ),
			'vars'    => (object) array(),
			'types'   => array(),
			'posts'   => array(),
			'found'   => 0,
			'pages'   => 0,
			'related' => array_fill_keys( array( 'posts', 'terms', 'users' ), array() ),
			'printed' => $texts + array(
				'hierarchy'   => array( '404.php', 'index.php' ),
				'bodyClasses' => array( 'error404' ),
			),
		);
	}
}
