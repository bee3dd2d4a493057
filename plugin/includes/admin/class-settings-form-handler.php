<?php
/**
 * Handles the forms of the settings page.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Settings_Form_Handler {
	public const SAVE         = 'wp_node_save';
	public const SAVE_NETWORK = 'wp_node_save_network';
	public const TEST         = 'wp_node_test';

	public static function register(): void {
		add_action( 'admin_post_' . self::SAVE, array( self::class, 'save' ) );
		add_action( 'admin_post_' . self::TEST, array( self::class, 'test' ) );
	}

	public static function save(): void {
		self::authorize( self::SAVE );
		$fields = self::posted_fields( Settings_Page::may_set_url(), Settings_Page::url() );
		if ( is_multisite() && ! Network_Settings::lets_user_connect_site() ) {
			unset( $fields['secret'] );
		}
		Settings::save( array( 'redirect' => '' !== self::posted_value( 'redirect' ) ) + $fields );
		self::redirect_back( 'saved' );
	}

	public static function save_network(): void {
		self::authorize( self::SAVE_NETWORK, Network_Settings_Page::CAPABILITY );
		Network_Settings::save( self::posted_fields( ! defined( 'WP_NODE_URL' ), Network_Settings_Page::url() ) );
		self::redirect_back( 'saved', Network_Settings_Page::url() );
	}

	public static function test(): void {
		self::authorize( self::TEST );
		if ( ! Settings::is_complete() ) {
			self::redirect_back( 'incomplete' );
		}
		if ( Delivery_Attempt::test()->succeeded() ) {
			Webhook_Dispatcher::retry_now();
		}
		self::redirect_back( 'tested' );
	}

	private static function posted_fields( bool $has_url, string $page ): array {
		$fields = $has_url ? array( 'url' => untrailingslashit( self::posted_value( 'url' ) ) ) : array();
		if ( '' !== ( $fields['url'] ?? '' ) && ! self::is_valid_url( $fields['url'] ) ) {
			self::redirect_back( 'bad-url', $page );
		}
		// The form never shows the saved secret, so an empty field keeps the saved secret.
		if ( ! defined( 'WP_NODE_SECRET' ) && '' !== self::posted_value( 'secret' ) ) {
			$fields['secret'] = self::posted_value( 'secret' );
		}
		return $fields;
	}

	private static function authorize( string $action, string $capability = Settings_Page::CAPABILITY ): void {
		if ( ! current_user_can( $capability ) ) {
			wp_die( esc_html__( 'You are not allowed to change these settings.', 'wp-node' ), 403 );
		}
		check_admin_referer( $action );
	}

	private static function posted_value( string $field ): string {
		return is_string( $_POST[ $field ] ?? null ) ? trim( wp_unslash( $_POST[ $field ] ) ) : '';
	}

	/** Paths are appended to the URL, and editors can see the URL. So it must have no query, fragment or password. */
	private static function is_valid_url( string $url ): bool {
		return preg_match( '~^https?://[^/?#@]+(/[^?#]*)?$~D', $url ) && esc_url_raw( $url ) === $url && wp_parse_url( $url, PHP_URL_HOST );
	}

	private static function redirect_back( string $outcome, string $page = '' ): void {
		wp_safe_redirect( add_query_arg( 'outcome', $outcome, $page ?: Settings_Page::url() ) );
		exit;
	}
}
