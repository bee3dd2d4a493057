<?php
/**
 * Holds back all that WordPress prints during a visit, with its status and headers.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Response_Buffer {
	/** Beyond this many bytes, a download goes straight to the server and does not fill PHP's memory. */
	private const MAX_BYTES = 4 * MB_IN_BYTES;

	private static int $level;
	private static int $status = 200;

	/** Whether our buffer still holds everything. Plugins that send downloads close all buffers first. */
	private static bool $is_intact = true;

	public static function start( string $token ): void {
		if ( $token && ! headers_sent() ) {
			// If output gets past the buffer, this tells the server that it is the visit's, and not a firewall's.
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

	/** Whether some of the output is on its way to the server already, so that the rest must follow as it is. */
	public static function is_streaming(): bool {
		return ! self::$is_intact && headers_sent();
	}

	/** Once a stray byte has sent the headers, PHP no longer records a new status. */
	public static function status(): int {
		return headers_sent() ? self::$status : ( http_response_code() ?: 200 );
	}

	/** @return string[][] Each a name in lower case and a value. */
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

	/** Closes all buffers, and gives what they held. Other plugins' handlers do not see it. */
	public static function get_clean(): string {
		$output = '';
		while ( ob_get_level() > 0 && ob_get_status()['flags'] & PHP_OUTPUT_HANDLER_REMOVABLE ) {
			$output = ob_get_clean() . $output;
		}
		return $output;
	}

	/** The response as a visitor would have got it. */
	public static function response(): array {
		// The web server adds the body of these, or the body is not as its type says.
		foreach ( array( 'x-accel-redirect', 'x-sendfile', 'x-litespeed-location', 'content-encoding' ) as $name ) {
			if ( self::header( $name ) ) {
				return array( 'kind' => 'file' );
			}
		}
		// Plugins that minify, translate or replace a page do it as their buffers close.
		while ( ob_get_level() > self::$level && ob_get_status()['flags'] & PHP_OUTPUT_HANDLER_REMOVABLE ) {
			ob_end_flush();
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
		// Page caches read this as their buffers close, and must not keep the answer under the visited URL.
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
