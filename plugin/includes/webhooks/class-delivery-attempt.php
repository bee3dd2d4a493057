<?php
/**
 * One signed webhook request to the frontend, and its result.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Delivery_Attempt {
	private const LAST_OPTION = 'wp_node_last_delivery';

	/** The timeout in seconds when the deadline has already passed. */
	private const MIN_TIMEOUT = 0.1;

	/** In seconds. A connection test waits longer, so that a slow frontend is not reported as unavailable. */
	private const TEST_TIMEOUT = 5;

	public int $time;

	/** The HTTP status, or 0 if there was no response. */
	private int $status;

	/** The error message if there was no response, or the target of a redirect. */
	private string $detail;

	private bool $is_html;

	private function __construct( array $fields ) {
		$this->time    = (int) ( $fields['time'] ?? 0 );
		$this->status  = (int) ( $fields['status'] ?? 0 );
		$this->detail  = (string) ( $fields['detail'] ?? '' );
		$this->is_html = ! empty( $fields['is_html'] );
	}

	public static function send( array $body, float $deadline ): self {
		$json     = (string) wp_json_encode( $body, JSON_UNESCAPED_SLASHES );
		$response = self::post( $json, max( $deadline - microtime( true ), self::MIN_TIMEOUT ) );
		$header   = static fn ( string $name ): string => implode( ', ', (array) wp_remote_retrieve_header( $response, $name ) );
		$fields   = array(
			'version' => 1,
			'time'    => time(),
			'status'  => (int) wp_remote_retrieve_response_code( $response ),
			'detail'  => is_wp_error( $response ) ? $response->get_error_message() : $header( 'location' ),
			'is_html' => 0 === stripos( $header( 'content-type' ), 'text/html' ),
		);
		update_option( self::LAST_OPTION, $fields, false );
		return new self( $fields );
	}

	/** Purges a cache tag that no page has. */
	public static function test(): self {
		return self::send( array( 'tags' => array( 'wp-node-test' ) ), microtime( true ) + self::TEST_TIMEOUT );
	}

	public static function last(): ?self {
		$fields = get_option( self::LAST_OPTION );
		return is_array( $fields ) ? new self( $fields ) : null;
	}

	/** A maintenance page or a parked domain may also respond with 200, but with HTML. */
	public function succeeded(): bool {
		return $this->status >= 200 && $this->status < 300 && ! $this->is_html;
	}

	public function was_body_rejected(): bool {
		return in_array( $this->status, array( 400, 413 ), true );
	}

	/** The result, and how to fix a failure, as plain text. */
	public function explain(): string {
		return sprintf( $this->message_format(), $this->status, $this->detail );
	}

	/** In each message, %1$d is the status and %2$s the detail. */
	private function message_format(): string {
		if ( $this->succeeded() ) {
			return __( 'The frontend accepted the delivery.', 'wp-node' );
		}
		if ( 0 === $this->status ) {
			return defined( 'WP_HTTP_BLOCK_EXTERNAL' ) && ( new \WP_Http() )->block_request( Settings::frontend() )
				? __( 'WP_HTTP_BLOCK_EXTERNAL stops the request. Add the frontend’s host to WP_ACCESSIBLE_HOSTS.', 'wp-node' )
				: __( 'The frontend did not answer (%2$s). Check that it is running, and that this server can reach it.', 'wp-node' );
		}
		if ( $this->status >= 300 && $this->status < 400 ) {
			return __( 'The frontend redirects to %2$s, and deliveries follow no redirects. Use its final address.', 'wp-node' );
		}
		if ( 401 === $this->status && ! $this->is_html ) {
			return __( 'The frontend refused the signature. Give it the same WP_NODE_SECRET, and check both clocks.', 'wp-node' );
		}
		if ( in_array( $this->status, array( 401, 403, 429 ), true ) ) {
			return __( 'A firewall or proxy answered %1$d. Let POST requests to /_wp-node/purge through.', 'wp-node' );
		}
		if ( $this->was_body_rejected() ) {
			return __( 'The frontend refused the body (%1$d). Use the same release of the plugin and of wp-node.', 'wp-node' );
		}
		return $this->status >= 500
			? __( 'The frontend failed (%1$d). Check that wp-node is running, and read its log.', 'wp-node' )
			: __( 'What answered (%1$d) is not wp-node. Check the frontend URL.', 'wp-node' );
	}

	/** @return array|\WP_Error */
	private static function post( string $json, float $seconds ) {
		// The Requests library raises cURL's timeout to at least one second, and lets a socket take ten seconds to connect.
		$limit_curl   = static function ( $handle ) use ( $seconds ): void {
			curl_setopt( $handle, CURLOPT_NOSIGNAL, true );
			curl_setopt( $handle, CURLOPT_TIMEOUT_MS, (int) ( $seconds * 1000 ) );
		};
		$limit_socket = static function ( $url, $headers, $data, $type, array &$options ) use ( $seconds ): void {
			$options['connect_timeout'] = $seconds;
		};

		add_action( 'http_api_curl', $limit_curl, PHP_INT_MAX );
		add_action( 'requests-requests.before_request', $limit_socket, PHP_INT_MAX, 5 );
		$response = wp_remote_post(
			Settings::frontend() . '/_wp-node/purge',
			array(
				'body'                => $json,
				'headers'             => array( 'content-type' => 'application/json' ) + self::signature_headers( $json ),
				'timeout'             => $seconds,
				'redirection'         => 0,
				'limit_response_size' => 4 * KB_IN_BYTES,
				'user-agent'          => 'wp-node-plugin/' . VERSION,
			)
		);
		remove_action( 'http_api_curl', $limit_curl, PHP_INT_MAX );
		remove_action( 'requests-requests.before_request', $limit_socket, PHP_INT_MAX );
		return $response;
	}

	/** The headers of Standard Webhooks. The frontend accepts each id only once, so each attempt gets a new id. */
	private static function signature_headers( string $json ): array {
		$secret = Settings::secret();
		$key    = 0 === strpos( $secret, 'whsec_' ) ? base64_decode( strtr( substr( $secret, 6 ), '-_', '+/' ) ) : $secret;
		$id     = 'msg_' . bin2hex( random_bytes( 16 ) );
		$time   = (string) time();
		return array(
			'webhook-id'        => $id,
			'webhook-timestamp' => $time,
			'webhook-signature' => 'v1,' . base64_encode( hash_hmac( 'sha256', "$id.$time.$json", $key, true ) ),
		);
	}
}
