<?php
/**
 * Runs WordPress's front end for a URL, as if a visitor had requested the URL.
 *
 * @package WP_Node
 */

namespace WP_Node;

/**
 * The request arrives at a REST URL, and is rewritten as a visitor's request before WordPress parses it. In a REST request,
 * WP_Query never finds the blog's home, and many plugins do not run their access checks, redirects and head tags.
 */
final class Visit {
	public const ROUTE = '/wp-node/v1/query';

	private const FATAL_ERRORS = E_ERROR | E_PARSE | E_CORE_ERROR | E_COMPILE_ERROR | E_USER_ERROR | E_RECOVERABLE_ERROR;

	private static array $params = array();
	private static bool $has_responded = false;

	/** The post at the URL. Reported even if a plugin hides the post, because an edit may make the post visible again. */
	private static int $post_id = 0;

	public static function register(): void {
		if ( self::ROUTE !== ( $_GET['rest_route'] ?? '' ) || ! Settings::may_use_routes() ) {
			return;
		}
		// Params that are too long for a URL come in the body.
		$encoded      = $_GET['q'] ?? json_decode( (string) file_get_contents( 'php://input' ), true )['q'] ?? '';
		self::$params = Rest_Routes::decode_params( $encoded );
		$path         = '/' . ltrim( (string) ( self::$params['address'] ?? '' ), '/' );
		self::rewrite_request( $path );

		Response_Buffer::start( self::token() );
		Cache_Policy::start();
		Head_Cleanup::prepare();
		Header_Footer_Capture::start();
		Template_Interceptor::start( (array) ( self::$params['views'] ?? array() ) );
		add_filter( 'determine_current_user', '__return_false', PHP_INT_MAX );
		add_filter( 'wp_redirect', array( self::class, 'send_redirect' ), PHP_INT_MAX, 2 );
		Safe_Hooks::add( 'parse_request', array( self::class, 'block_rest_api' ), PHP_INT_MIN );
		add_action( 'template_redirect', array( self::class, 'before_redirects' ), PHP_INT_MIN );
		add_action( 'wp', static fn () => self::$post_id = is_singular() ? get_queried_object_id() : 0, PHP_INT_MIN );
		add_action( 'shutdown', array( self::class, 'finish' ), PHP_INT_MIN );
		if ( self::token() ) {
			Headless_Redirect_Bypass::start( $path, self::$params );
		}
		if ( isset( self::$params['preview'] ) ) {
			Post_Preview::start( (string) self::$params['preview'], (int) ( self::$params['thumbnail'] ?? 0 ) );
		}
	}

	/** The frontend uses this token to tell our JSON from other plugins' output. A 0.1.0 frontend sends no token. */
	private static function token(): string {
		return sanitize_key( self::$params['token'] ?? '' );
	}

	/** False if the frontend already has the page, and requests more content, a sidebar or comments for the same main query. */
	public static function wants_page(): bool {
		return ! wp_array_slice_assoc( self::$params, array( 'ids', 'sidebar', 'comments' ) );
	}

	private static function rewrite_request( string $url ): void {
		$home                      = wp_parse_url( (string) get_option( 'home' ) );
		list( $path, $query )      = explode( '?', $url, 2 ) + array( 1 => '' );
		$_SERVER['REQUEST_METHOD'] = 'GET';
		$_SERVER['REQUEST_URI']    = untrailingslashit( $home['path'] ?? '' ) . $url;
		$_SERVER['QUERY_STRING']   = $query;
		$_SERVER['PATH_INFO']      = 0 === strpos( $path, '/index.php/' ) ? rawurldecode( substr( $path, strlen( '/index.php' ) ) ) : '';
		$_SERVER['HTTP_HOST']      = $home['host'] . ( isset( $home['port'] ) ? ":{$home['port']}" : '' );
		$_SERVER['HTTPS']          = 'https' === $home['scheme'] ? 'on' : 'off';
		$_SERVER['HTTP_ACCEPT']    = 'text/html';
		// A visitor chose the URL, so from now on the secret must not give access to our routes.
		$_SERVER['HTTP_X_WP_NODE_RELAYED'] = '1';
		unset( $_SERVER['CONTENT_TYPE'], $_SERVER['HTTP_CONTENT_TYPE'] );
		parse_str( $query, $_GET );
		unset( $_GET['rest_route'] );
		$_REQUEST = $_GET;
		$_COOKIE  = array();
	}

	/** A rewrite rule can put the REST API at any path, and the frontend does not serve that API. */
	public static function block_rest_api( \WP $wp ): void {
		if ( ! empty( $wp->query_vars['rest_route'] ) ) {
			$wp->query_vars = array( 'error' => '404' );
		}
	}

	public static function before_redirects(): void {
		// The editor may see the post, even if other plugins would refuse or redirect a visitor.
		if ( isset( self::$params['preview'] ) ) {
			self::send_page();
		}
		if ( ! self::token() ) {
			Legacy_Frontend_Adapter::before_redirects( self::$params );
		}
	}

	/**
	 * @param mixed $location
	 * @param mixed $status
	 * @return mixed
	 */
	public static function send_redirect( $location = '', $status = 302 ) {
		if ( $location && is_string( $location ) ) {
			Headless_Redirect_Bypass::cancel( $location );
			self::send( self::redirect_response( $location, (int) apply_filters( 'wp_redirect_status', $status, $location ) ) );
			exit;
		}
		return $location;
	}

	/** Ends the visit with the data for a view, at the point where the frontend's theme replaces the PHP theme. */
	public static function send_page(): void {
		self::send( self::view_response() );
		exit;
	}

	/** Sends the response for a visit that other code has ended: a plugin's template, a feed, wp_die() or exit. */
	public static function finish(): void {
		if ( self::$has_responded ) {
			return;
		}
		if ( ( error_get_last()['type'] ?? 0 ) & self::FATAL_ERRORS ) {
			self::send( array( 'kind' => 'fatal' ) );
			return;
		}
		if ( Response_Buffer::is_streaming() ) {
			return;
		}
		$location = Response_Buffer::header( 'location' );
		$status   = Response_Buffer::status();
		if ( $location && $status >= 300 && $status < 400 ) {
			self::send( self::redirect_response( $location, $status ) );
		} elseif ( Header_Footer_Capture::has_content() || Template_Interceptor::is_replaced() || Template_Interceptor::was_wrapped() ) {
			self::send( self::response_after_template() );
		} else {
			self::send( Response_Buffer::response() );
		}
	}

	private static function redirect_response( string $location, int $status ): array {
		return Headless_Redirect_Bypass::describe( $location ) + compact( 'location', 'status' );
	}

	private static function response_after_template(): array {
		$output = Response_Buffer::get_clean();
		wp_reset_query();
		if ( 404 === Response_Buffer::status() && ! Template_Interceptor::name() ) {
			// The usual way to hide a post is to include the PHP theme's 404.php and exit.
			Main_Query_Serializer::force_404();
			return self::view_response();
		}
		$discards_output = Template_Interceptor::is_replaced() || Template_Interceptor::was_wrapped();
		return self::view_response( $discards_output ? null : Header_Footer_Capture::split( $output ) );
	}

	/** @param array|null $parts The head, content and footer of a plugin's template. */
	private static function view_response( ?array $parts = null ): array {
		if ( ! self::wants_page() ) {
			Header_Footer_Capture::run_header_hooks( false );
			return array(
				'kind'  => 'part',
				'value' => Content_Renderer::render_part( self::$params ),
			);
		}
		return Main_Query_Serializer::serialize( self::$params, $parts );
	}

	public static function send( array $response ): void {
		self::$has_responded = true;
		if ( ! self::token() ) {
			Response_Buffer::send_json( Legacy_Frontend_Adapter::convert_response( $response ) );
			return;
		}
		$common = array(
			'status'   => Response_Buffer::status(),
			'headers'  => Response_Buffer::headers(),
			'cache'    => Cache_Policy::to_array(),
			'template' => Template_Interceptor::name(),
			'post'     => self::$post_id,
		);
		Response_Buffer::send_json( array( 'token' => self::token() ) + $response + $common );
	}
}
