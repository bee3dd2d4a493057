<?php
/**
 * Buffers what WordPress prints during a visit, and reads the status and headers of the response.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Response_Buffer {
	/** Larger output, such as a download, is streamed to the frontend so that it does not fill PHP's memory. */
	private const MAX_BYTES = 4 * MB_IN_BYTES;

	private static int $level;
	private static int $status = 200;

	/** Whether our buffer still holds everything. Plugins that send downloads close all buffers first. */
	private static bool $is_intact = true;

	public static function start( string $token ): void {
		if ( $token && ! headers_sent() ) {
			// If output is streamed, this header tells the frontend that the output comes from the visit and not from a firewall.
			header( "X-WP-Node-Visit: $token" );
		}
		ob_start( array( self::class, 'on_flush' ), self::MAX_BYTES );
		self::$level = ob_get_level();
		Safe_Hooks::add( 'status_header', array( self::class, 'record_status' ), PHP_INT_MAX, 2 );
	}

	public static function on_flush( string $output, int $phase ): string {
		if ( $phase & PHP_OUTPUT_HANDLER_FINAL || ! ( $phase & PHP_OUTPUT_HANDLER_CLEAN ) ) {
			self::$is_intact = false;
		}
		return $output;
	}

	public static function record_status( string $header, int $status ): string {
		self::$status = $status;
		return $header;
	}

	/** Whether part of the output has already been sent to the frontend. The rest must then follow unchanged. */
	public static function is_streaming(): bool {
		return ! self::$is_intact && headers_sent();
	}

	/** After any early output has sent the headers, PHP no longer records a new status. */
	public static function status(): int {
		return headers_sent() ? self::$status : ( http_response_code() ?: 200 );
	}

	/** @return string[][] Pairs of a lower-case name and a percent-encoded value. */
	public static function headers(): array {
		$split = static function ( string $line ): array {
			list( $name, $value ) = explode( ':', $line, 2 ) + array( 1 => '' );
			// JSON holds only UTF-8, and a file's name may be in any encoding.
			return array( strtolower( trim( $name ) ), rawurlencode( trim( $value ) ) );
		};
		return array_map( $split, headers_list() );
	}

	public static function header( string $name ): string {
		$named = array_filter( self::headers(), static fn ( array $header ): bool => $header[0] === $name );
		return rawurldecode( implode( ', ', array_column( $named, 1 ) ) );
	}

	/** Closes all buffers and returns their contents. Other plugins' output handlers cannot change the result. */
	public static function get_clean(): string {
		$output = '';
		while ( ob_get_level() > 0 && ob_get_status()['flags'] & PHP_OUTPUT_HANDLER_REMOVABLE ) {
			$output = ob_get_clean() . $output;
		}
		return $output;
	}

	/** Drops the output so far, and goes on buffering. */
	public static function discard(): void {
		self::get_clean();
		ob_start();
	}

	/** The response as a visitor would have got it. */
	public static function response(): array {
		// With these headers, the web server supplies the body, or the body is compressed.
		foreach ( array( 'x-accel-redirect', 'x-sendfile', 'x-litespeed-location', 'content-encoding' ) as $name ) {
			if ( self::header( $name ) ) {
				return array( 'kind' => 'file' );
			}
		}
		// Plugins that minify, translate or replace a page do it as their buffers close.
		while ( ob_get_level() > self::$level && ob_get_status()['flags'] & PHP_OUTPUT_HANDLER_REMOVABLE ) {
			// PHP's own compression reads the request's original Accept-Encoding.
			if ( in_array( ob_get_status()['name'], array( 'ob_gzhandler', 'zlib output compression' ), true ) ) {
				echo ob_get_clean();
			} else {
				ob_end_flush();
			}
		}
		return array(
			'kind' => 'response',
			'body' => base64_encode( Header_Footer_Capture::without_markers( self::get_clean() ) ),
		);
	}

	/** Runs a callback, and returns what it printed. */
	public static function capture( callable $callback ): string {
		ob_start();
		$level = ob_get_level();
		$callback();
		// A plugin may open a buffer in the head, to close it in the footer.
		while ( ob_get_level() > $level && ob_end_flush() ) {
			continue;
		}
		return (string) ob_get_clean();
	}

	public static function send_json( ?array $response ): void {
		if ( null === $response ) {
			return;
		}
		// Page caches read this constant when their buffers close. They must not store the JSON under the visited URL.
		defined( 'DONOTCACHEPAGE' ) || define( 'DONOTCACHEPAGE', true );
		self::get_clean();
		if ( ! headers_sent() ) {
			header_remove();
			status_header( 200 );
			nocache_headers();
			header( 'Content-Type: application/json; charset=UTF-8' );
		}
		echo wp_json_encode( $response, JSON_UNESCAPED_SLASHES | JSON_UNESCAPED_UNICODE );
	}
}
