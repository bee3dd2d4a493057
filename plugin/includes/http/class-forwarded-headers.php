<?php
/**
 * Applies the headers in which the frontend forwards a visitor's IP address and post password.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;

final class Forwarded_Headers {
	public static function register(): void {
		if ( Urls::is_frontend_request() && ! headers_sent() ) {
			// Tells the frontend that the response comes from WordPress, and not from another application on the same host.
			header( 'X-WP-Node-Plugin: ' . VERSION );
		}
		if ( ! Settings::is_from_frontend() ) {
			return;
		}
		$ip = filter_var( $_SERVER['HTTP_X_WP_NODE_VISITOR'] ?? '', FILTER_VALIDATE_IP );
		// WordPress's comment flood check and spam filters read REMOTE_ADDR.
		if ( $ip && Settings::has_secret() ) {
			$_SERVER['REMOTE_ADDR'] = $ip;
		}
		if ( isset( $_SERVER['HTTP_X_WP_NODE_UNLOCK'] ) ) {
			Safe_Hooks::add( 'post_password_required', array( self::class, 'check_post_password' ), 10, 2 );
		}
	}

	/**
	 * @param mixed $required
	 * @param mixed $post
	 */
	public static function check_post_password( $required, $post ): bool {
		list( $id, $password ) = explode( ':', wp_unslash( (string) $_SERVER['HTTP_X_WP_NODE_UNLOCK'] ), 2 ) + array( 1 => '' );
		$is_right              = $post instanceof WP_Post && (int) $id === $post->ID
			&& hash_equals( $post->post_password, rawurldecode( $password ) );
		return $required && ! $is_right;
	}
}
