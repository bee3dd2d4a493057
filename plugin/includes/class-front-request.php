<?php
/**
 * Has WordPress handle an address as if a visitor had asked for it.
 *
 * @package WP_Node
 */

namespace WP_Node;

/**
 * The request comes to a REST address, but is turned into a front-end one before WordPress reads it. Inside REST,
 * WP_Query never finds the blog's home, and many plugins leave their rewrites, redirects and head tags switched off.
 */
final class Front_Request {
	public const ROUTE = '/wp-node/v1/query';

	private static array $question = array();

	public static function register(): void {
		if ( self::ROUTE !== ( $_GET['rest_route'] ?? '' ) || ! Settings::opens_routes() ) {
			return;
		}
		self::$question = Routes::decode( $_GET['q'] ?? '' );
		self::become_visit( '/' . ltrim( (string) ( self::$question['address'] ?? '' ), '/' ) );

		defined( 'DONOTCACHEPAGE' ) || define( 'DONOTCACHEPAGE', true );
		add_filter( 'determine_current_user', '__return_false', PHP_INT_MAX );
		add_filter( 'wp_redirect', array( self::class, 'report_redirect' ), PHP_INT_MAX, 2 );
		add_action( 'template_redirect', array( self::class, 'before_redirects' ), PHP_INT_MIN );
		add_action( 'template_redirect', array( self::class, 'report_page' ), PHP_INT_MAX );
		Head::prepare();
		if ( isset( self::$question['preview'] ) ) {
			Preview::begin( (string) self::$question['preview'], (int) ( self::$question['thumbnail'] ?? 0 ) );
		}
	}

	private static function become_visit( string $address ): void {
		$home                    = wp_parse_url( (string) get_option( 'home' ) );
		list( $path, $query )    = explode( '?', $address, 2 ) + array( 1 => '' );
		$_SERVER['REQUEST_URI']  = untrailingslashit( $home['path'] ?? '' ) . $address;
		$_SERVER['QUERY_STRING'] = $query;
		$_SERVER['PATH_INFO']    = 0 === strpos( $path, '/index.php/' ) ? rawurldecode( substr( $path, strlen( '/index.php' ) ) ) : '';
		$_SERVER['HTTP_HOST']    = $home['host'] . ( isset( $home['port'] ) ? ":{$home['port']}" : '' );
		$_SERVER['HTTPS']        = 'https' === $home['scheme'] ? 'on' : 'off';
		$_SERVER['HTTP_ACCEPT']  = 'text/html';
		parse_str( $query, $_GET );
		unset( $_GET['rest_route'] );
		$_REQUEST = $_GET;
		$_COOKIE  = array();
	}

	public static function before_redirects(): void {
		if ( is_feed() || is_robots() || is_favicon() || is_trackback() || is_embed() || get_query_var( 'sitemap' ) ) {
			self::send( array( 'kind' => 'other' ) );
		}
		$is_for_part = isset( self::$question['ids'] ) || isset( self::$question['sidebar'] );
		if ( $is_for_part || isset( self::$question['preview'] ) ) {
			self::report_page();
		}
		// On a site that turns all visitors away, only WordPress's own redirects can be believed.
		if ( ! empty( self::$question['quiet'] ) ) {
			wp_old_slug_redirect();
			redirect_canonical();
			self::report_page();
		}
	}

	/** @param mixed $location */
	public static function report_redirect( $location, int $status ) {
		if ( $location ) {
			self::send( compact( 'location', 'status' ) + array( 'kind' => 'redirect' ) );
		}
		return $location;
	}

	public static function report_page(): void {
		if ( isset( self::$question['ids'] ) ) {
			self::send( Content::answer( self::$question ) );
		}
		if ( isset( self::$question['sidebar'] ) ) {
			self::send( Content::sidebar( (string) self::$question['sidebar'] ) );
		}
		self::send( Page::answer( self::$question ) );
	}

	public static function send( array $answer ): void {
		// Other plugins' buffers would treat the answer as a page to minify or to cache.
		while ( ob_get_level() > 0 && ob_end_clean() ) {
			continue;
		}
		status_header( 200 );
		nocache_headers();
		header( 'Content-Type: application/json; charset=UTF-8' );
		echo wp_json_encode( $answer, JSON_UNESCAPED_SLASHES | JSON_UNESCAPED_UNICODE );
		exit;
	}
}
