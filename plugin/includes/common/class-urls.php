<?php
/**
 * Compares URLs, and turns WordPress’s URLs into the frontend’s.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Urls {
	/** The URL of the same page on the frontend. URLs of files, wp-admin, the REST API and other sites are returned unchanged. */
	public static function to_frontend( string $url ): string {
		$frontend = Settings::frontend();
		$path     = self::relative_to( home_url(), $url );
		if ( '' === $frontend || null === $path || self::is_wordpress_only( $url, $path ) ) {
			return $url;
		}
		// If the frontend is in a folder below WordPress's home URL, a frontend URL also looks like a WordPress URL.
		$is_frontend_url = null !== self::relative_to( home_url(), $frontend ) && null !== self::relative_to( $frontend, $url );
		return $is_frontend_url ? $url : $frontend . $path;
	}

	/** Whether the frontend made this request, with or without the secret. The frontend must get WordPress's own URLs. */
	public static function is_frontend_request(): bool {
		return Settings::is_from_frontend() || 0 === strpos( $_SERVER['HTTP_USER_AGENT'] ?? '', 'wp-node' );
	}

	/** The host of a URL or of a header, with its port unless that is a default one. */
	public static function host( string $url ): string {
		return preg_replace( array( '~^https?://~', '~/.*~', '~:(80|443)$~' ), '', strtolower( trim( $url ) ) );
	}

	private static function is_wordpress_only( string $url, string $path ): bool {
		$folders = array( admin_url(), includes_url(), content_url(), wp_get_upload_dir()['baseurl'] );
		foreach ( $folders as $folder ) {
			if ( null !== self::relative_to( $folder, $url ) ) {
				return true;
			}
		}
		$api = preg_quote( rest_get_url_prefix(), '~' );
		return preg_match( "~^(/index\\.php)?/$api([/?#]|$)|[?&]rest_route=~", $path )
			|| preg_match( '~^/(wp-[a-z-]+|xmlrpc)\.php~', self::relative_to( site_url(), $url ) ?? '' );
	}

	/** The part of a URL after a base URL, ignoring their schemes. Null if the URL is not below the base. */
	public static function relative_to( string $base, string $url ): ?string {
		$base = preg_quote( preg_replace( '~^https?:~i', '', untrailingslashit( $base ) ), '~' );
		return preg_match( "~^(?:https?:)?$base([/?#].*)?$~isD", $url, $match ) ? $match[1] ?? '' : null;
	}
}
