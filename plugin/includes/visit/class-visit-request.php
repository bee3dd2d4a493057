<?php
/**
 * Recognizes the frontend's request for a visit, and makes it look like a visitor's request.
 *
 * @package WP_Node
 */

namespace WP_Node;

/**
 * The request comes to the visited URL itself, because some plugins read the URL while they load, or with filter_input().
 * It is signed, since another application may answer at that URL. Where the URL does not reach WordPress, the request
 * comes to a REST URL and has the secret.
 */
final class Visit_Request {
	private const ROUTE = '/wp-node/v1/query';

	/** @var array|null|false False until the request has been checked. */
	private static $signed_params = false;

	/** Null if this request is not a visit. */
	public static function params(): ?array {
		if ( self::ROUTE === ( $_GET['rest_route'] ?? '' ) && Settings::may_use_routes() ) {
			return Rest_Routes::decode_params( $_GET['q'] ?? self::params_in_body() );
		}
		return self::signed_params();
	}

	public static function signed_params(): ?array {
		if ( false === self::$signed_params ) {
			// PHP drops the parameters after its max_input_vars, and a visitor may send that many.
			$is_marked           = isset( $_GET['wp-node-visit'] ) || false !== strpos( $_SERVER['QUERY_STRING'] ?? '', '&wp-node-visit=' );
			self::$signed_params = $is_marked ? self::verify() : null;
		}
		return self::$signed_params;
	}

	/**
	 * @param array|null $visitor  Given if the request has one visitor's cookies, and perhaps that visitor's form.
	 * @param string     $home_url The site's home, or the domain of one of its languages.
	 */
	public static function rewrite( string $url, ?array $visitor, string $home_url ): void {
		$home                    = wp_parse_url( $home_url );
		list( $path, $query )    = explode( '?', $url, 2 ) + array( 1 => '' );
		$_SERVER['REQUEST_URI']  = untrailingslashit( $home['path'] ?? '' ) . $url;
		$_SERVER['QUERY_STRING'] = $query;
		$_SERVER['PATH_INFO']    = 0 === strpos( $path, '/index.php/' ) ? rawurldecode( substr( $path, strlen( '/index.php' ) ) ) : '';
		$_SERVER['HTTP_HOST']    = $home['host'] . ( isset( $home['port'] ) ? ":{$home['port']}" : '' );
		$_SERVER['HTTPS']        = 'https' === $home['scheme'] ? 'on' : 'off';
		// A visitor chose the URL, so from now on the secret must not give access to our routes.
		$_SERVER['HTTP_X_WP_NODE_RELAYED'] = '1';
		// The web server may compress the visit's JSON, but a plugin must not compress the page inside it.
		unset( $_SERVER['HTTP_ACCEPT_ENCODING'] );
		parse_str( $query, $_GET );
		unset( $_GET['rest_route'], $_POST['rest_route'] );
		$_REQUEST = array_replace( $_GET, $_POST );
		if ( null !== $visitor ) {
			Relayed_Request::start( $visitor );
			return;
		}
		$_SERVER['REQUEST_METHOD'] = 'GET';
		$_SERVER['HTTP_ACCEPT']    = 'text/html';
		$_COOKIE                   = array();
		unset( $_SERVER['CONTENT_TYPE'], $_SERVER['HTTP_CONTENT_TYPE'] );
	}

	private static function verify(): ?array {
		$encoded = $_SERVER['HTTP_X_WP_NODE_PARAMS'] ?? self::params_in_body();
		// The body of a visitor's request is the visitor's, so long params go on in further headers.
		for ( $number = 2; isset( $_SERVER[ "HTTP_X_WP_NODE_PARAMS_$number" ] ); $number++ ) {
			$encoded .= $_SERVER[ "HTTP_X_WP_NODE_PARAMS_$number" ];
		}
		return Settings::has_signed( "visit.$encoded" ) ? Rest_Routes::decode_params( $encoded ) : null;
	}

	/** Params that are too long for a URL or a header come in the body. */
	private static function params_in_body(): string {
		$encoded = json_decode( (string) file_get_contents( 'php://input' ), true )['q'] ?? '';
		return is_string( $encoded ) ? $encoded : '';
	}
}
