<?php
/**
 * Keeps WordPress's URLs correct when a request's scheme or host differs from the Site Address.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Site_Url_Fixes {
	public static function register(): void {
		// On a private network, the frontend may reach an https site over http. WordPress would then generate http URLs.
		if ( Settings::is_from_frontend() && 0 === strpos( (string) get_option( 'siteurl' ), 'https:' ) ) {
			$_SERVER['HTTPS'] = 'on';
		}
		Safe_Hooks::add( 'rest_url', array( self::class, 'keep_rest_url_on_wordpress' ), 10, 3 );
	}

	/**
	 * WordPress puts its REST API below the Site Address. If the Site Address is the frontend, the block editor cannot save.
	 *
	 * @param mixed $path
	 * @param mixed $site
	 */
	public static function keep_rest_url_on_wordpress( string $url, $path = '/', $site = null ): string {
		$home      = get_home_url( $site );
		$wordpress = get_site_url( $site );
		if ( Urls::host( $home ) === Urls::host( $wordpress ) || Urls::host( $url ) !== Urls::host( $home ) ) {
			return $url;
		}
		// WordPress matches a pretty REST URL against the path of the Site Address, so the WordPress Address needs the same path.
		if ( wp_parse_url( $home, PHP_URL_PATH ) === wp_parse_url( $wordpress, PHP_URL_PATH ) ) {
			return $wordpress . Urls::relative_to( $home, $url );
		}
		return add_query_arg( 'rest_route', '/' . ltrim( (string) $path, '/' ), "$wordpress/index.php" );
	}
}
