<?php
/**
 * Adapts visits and webhooks to what a frontend of release 0.1.0 expects.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A 0.1.0 frontend understands only pages and redirects. After any other response it would find the post by its slug and show it. */
final class Old_Frontend_Release_Adapter {
	public static function register(): void {
		add_action( 'wp', array( self::class, 'skip_redirects_for_feeds' ), PHP_INT_MAX );
	}

	public static function before_redirects( array $params ): void {
		// A 0.1.0 frontend requests these at their own URLs.
		if ( is_feed() || is_robots() || is_favicon() || is_trackback() || is_embed() || get_query_var( 'sitemap' ) ) {
			Visit::send( array( 'kind' => 'other' ) );
			exit;
		}
		if ( ! Visit::wants_page() ) {
			Visit::send_page();
		}
		// A 0.1.0 frontend cannot identify the headless redirect, so only WordPress's own redirects are run.
		if ( ! empty( $params['quiet'] ) ) {
			wp_old_slug_redirect();
			redirect_canonical();
			Visit::send_page();
		}
	}

	/** On a site that redirects all visitors, lets a 0.1.0 frontend fetch feeds, sitemaps, embeds and robots.txt. */
	public static function skip_redirects_for_feeds(): void {
		$is_feed_like = is_feed() || is_robots() || is_embed() || get_query_var( 'sitemap' ) || get_query_var( 'sitemap-stylesheet' );
		if ( $is_feed_like && isset( $_SERVER['HTTP_X_WP_NODE_QUIET'] ) && Settings::is_from_frontend() ) {
			remove_all_actions( 'template_redirect' );
			add_action( 'template_redirect', array( wp_sitemaps_get_server(), 'render_sitemaps' ) );
		}
	}

	/** Returns null for a fatal error, because a 0.1.0 frontend understands WordPress's own 500 response. */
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

	/** Runs `$render`. A 0.1.0 frontend also needs the ids of the posts that it read, and whether it printed any list. */
	public static function render( callable $render ): array {
		if ( Visit::token() ) {
			return array( 'html' => (string) $render() );
		}
		list( $html, $tags ) = Read_Recorder::isolate( $render );
		return array(
			'html'  => (string) $html,
			'posts' => array_map( 'intval', array_values( preg_filter( '/^post:/', '', $tags ) ) ),
			'lists' => (bool) preg_grep( '/^(?:list|text|terms|counts|comments):/', $tags ),
		);
	}

	/**
	 * A 0.1.0 frontend does not know which pages read an option or a user's meta.
	 *
	 * @param array[] $writes The entries of a Write_Log.
	 */
	public static function report_writes( array $writes ): void {
		foreach ( $writes as $name => $write ) {
			if ( Request_Classifier::VIEW === $write['kind'] ) {
				continue;
			}
			array_map( 'call_user_func', $write['reports'] );
			array_map( array( User_Watcher::class, 'record' ), preg_filter( '/^user-meta:(\d+):$/', '$1', $write['tags'] ) );
			$is_by_editor = in_array( $write['kind'], array( Request_Classifier::EDIT, Write_Log::SIDE_EFFECT ), true );
			if ( $is_by_editor && 0 === strpos( $name, 'option:' ) ) {
				Webhook_Dispatcher::purge_all( $name );
			}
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
