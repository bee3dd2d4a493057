<?php
/**
 * Runs WordPress's front end for a URL, as if a visitor had requested the URL.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** In a REST request, WP_Query never finds the blog's home, and many plugins skip their access checks, redirects and head tags. */
final class Visit {
	private const FATAL_ERRORS = E_ERROR | E_PARSE | E_CORE_ERROR | E_COMPILE_ERROR | E_USER_ERROR | E_RECOVERABLE_ERROR;

	private static array $params = array();
	private static bool $is_active = false;
	private static bool $has_responded = false;

	/** The post at the URL. Reported even if a plugin hides the post, because an edit may make the post visible again. */
	private static int $post_id = 0;

	/** The complete response for a page, while optional data is still being added to it. */
	private static ?array $fallback = null;

	/** The response to one visitor, until `shutdown`. */
	private static ?array $held = null;

	public static function register(): void {
		$params = Visit_Request::params();
		if ( null === $params ) {
			return;
		}
		self::$is_active = true;
		self::$params    = $params;
		$path            = '/' . ltrim( (string) ( $params['address'] ?? '' ), '/' );
		Visit_Request::rewrite( $path, $params['visitor'] ?? null, (string) ( $params['home'] ?? get_option( 'home' ) ) );
		if ( ! empty( $params['probe'] ) ) {
			// Another script that loads WordPress, such as a folder's own index.php, is not a page.
			Response_Buffer::send_json( array( 'token' => wp_using_themes() ? self::token() : '' ) );
			exit;
		}

		Response_Buffer::start( self::token() );
		Cache_Policy::start();
		Wp_Head_Cleanup::prepare();
		Header_Footer_Capture::start();
		Template_Interceptor::start( (array) ( self::$params['views'] ?? array() ) );
		add_filter( 'determine_current_user', '__return_false', PHP_INT_MAX );
		add_filter( 'wp_redirect', array( self::class, 'send_redirect' ), PHP_INT_MAX, 2 );
		Safe_Hooks::add( 'parse_request', array( self::class, 'block_rest_api' ), PHP_INT_MIN );
		add_action( 'template_redirect', array( self::class, 'before_redirects' ), PHP_INT_MIN );
		add_action( 'wp', static fn () => self::$post_id = is_singular() ? get_queried_object_id() : 0, PHP_INT_MIN );
		// Plugins set a visitor's cookies as late as `shutdown`. WordPress sends its buffers at priority 1.
		remove_action( 'shutdown', 'wp_ob_end_flush_all', 1 );
		add_action( 'shutdown', array( self::class, 'finish' ), isset( $params['visitor'] ) ? 1 : PHP_INT_MIN );
		add_action( 'shutdown', 'wp_ob_end_flush_all', 1 );
		if ( self::token() ) {
			Headless_Redirect_Bypass::start( $path, self::$params );
		}
		if ( isset( self::$params['preview'] ) ) {
			Post_Preview::start( (string) self::$params['preview'], (int) ( self::$params['thumbnail'] ?? 0 ) );
		}
	}

	public static function is_active(): bool {
		return self::$is_active;
	}

	/** Whether this visit only shows a page, and has no visitor's form. */
	public static function is_view(): bool {
		return self::$is_active && Request_Classifier::is_get();
	}

	/** The frontend uses this token to tell our JSON from other plugins' output. A 0.1.0 frontend sends no token. */
	public static function token(): string {
		return sanitize_key( self::$params['token'] ?? '' );
	}

	/** False if the frontend already has the page, and requests more content, a sidebar, comments or records within the visit. */
	public static function wants_page(): bool {
		return ! wp_array_slice_assoc( self::$params, array( 'ids', 'sidebar', 'comments', 'route', 'calls' ) );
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
			Old_Frontend_Release_Adapter::before_redirects( self::$params );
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
			// The code that handles a form may have work left after its redirect.
			if ( ! isset( self::$params['visitor'] ) ) {
				self::send( self::redirect_response( $location, (int) apply_filters( 'wp_redirect_status', $status, $location ) ) );
				exit;
			}
		}
		return $location;
	}

	/** Ends the visit with the data for a view, at the point where the frontend's theme replaces the PHP theme. */
	public static function send_page(): void {
		$response = self::view_response();
		if ( isset( self::$params['visitor'] ) ) {
			self::$held = $response;
		} else {
			self::send( $response );
		}
		exit;
	}

	/** Sends the response for a visit that other code has ended: a plugin's template, a feed, wp_die() or exit. */
	public static function finish(): void {
		if ( self::$has_responded ) {
			return;
		}
		if ( self::$held ) {
			self::send( array( 'headers' => Response_Buffer::headers() ) + self::$held );
			return;
		}
		if ( self::$fallback ) {
			self::send( self::$fallback );
			return;
		}
		if ( ( error_get_last()['type'] ?? 0 ) & self::FATAL_ERRORS ) {
			self::send( array( 'kind' => 'fatal' ) );
			return;
		}
		if ( isset( self::$params['calls'] ) && Call_Runner::after_exit( false ) ) {
			self::send( array( 'kind' => 'part' ) );
			return;
		}
		if ( Response_Buffer::is_streaming() ) {
			// The token tells the frontend that this 500 is a plugin's own, and not a crash.
			echo 500 === Response_Buffer::status() ? self::token() : '';
			return;
		}
		if ( Header_Footer_Capture::has_content() || Template_Interceptor::is_replaced() || Template_Interceptor::was_wrapped() ) {
			self::send( self::response_after_template() );
		} else {
			Query_Reads::record_main_query();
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
			return isset( self::$params['route'] ) ? self::run_route_after_header() : Content_Renderer::render_part( self::$params );
		}
		$page = Main_Query_Serializer::serialize( self::$params, $parts );
		// This follows everything that reads the posts, because plugins remove the filters here that they added at loop_start.
		if ( ! $parts ) {
			Header_Footer_Capture::run_loop_hook( 'loop_end' );
		}
		// The extras filter other posts' text. A plugin that refuses one of those posts must not refuse this page.
		$page          += self::common_fields();
		self::$fallback = $page;
		$extras         = self::is_view() ? Main_Query_Serializer::extras() : array();
		self::$fallback = null;
		return $page + $extras;
	}

	private static function run_route_after_header(): array {
		Header_Footer_Capture::run_header_hooks( false );
		return self::run_route();
	}

	/** Serves one of the REST routes here, where the filters apply that plugins add only for pages. */
	private static function run_route(): array {
		$route                 = (string) self::$params['route'];
		self::$params['route'] = null;
		Cache_Policy::reset();
		Read_Recorder::forget_page();
		return array(
			'kind'  => 'part',
			'value' => Rest_Routes::run( $route, (array) ( self::$params['params'] ?? array() ) ),
		);
	}

	private static function common_fields(): array {
		// An output handler may still set headers, or define DONOTCACHEPAGE.
		Response_Buffer::discard();
		if ( ! empty( self::$params['sample'] ) ) {
			Site_Wide_Cache_Tags::add( Read_Recorder::tags(), true );
		}
		return array(
			'status'   => Response_Buffer::status(),
			'headers'  => Response_Buffer::headers(),
			'cache'    => Cache_Policy::to_array(),
			'template' => Template_Interceptor::name(),
			'post'     => self::$post_id,
			'reads'    => Site_Wide_Cache_Tags::omit( Read_Recorder::tags() ),
		);
	}

	public static function send( array $response ): void {
		// Records do not depend on the visited page, so they are served even if a plugin refuses or redirects that page.
		if ( isset( self::$params['route'] ) && 'fatal' !== $response['kind'] && did_action( 'wp_loaded' ) ) {
			$response = self::run_route();
		}
		$outcomes = isset( self::$params['calls'] ) ? Call_Runner::after_exit( 'fatal' === $response['kind'] ) : null;
		if ( $outcomes ) {
			Cache_Policy::reset();
			$response = array( 'kind' => 'part' ) + array( 'value' => $outcomes );
		}
		self::$has_responded = true;
		$response            = self::$fallback ?? $response;
		$location            = Response_Buffer::header( 'location' );
		// A plugin may set a Location header and not exit.
		if ( $location && ! self::$fallback && ! isset( $response['location'] ) && 3 === intdiv( Response_Buffer::status(), 100 ) ) {
			$response = self::redirect_response( $location, Response_Buffer::status() );
		}
		if ( ! self::token() ) {
			Response_Buffer::send_json( Old_Frontend_Release_Adapter::convert_response( $response ) );
			return;
		}
		$common = isset( $response['reads'] ) ? array() : self::common_fields();
		Response_Buffer::send_json( array( 'token' => self::token() ) + $response + $common );
	}
}
