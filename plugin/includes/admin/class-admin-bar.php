<?php
/**
 * Adds the links that purge the frontend to the admin bar.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Admin_Bar;

final class Admin_Bar {
	private const ACTION = 'wp_node_purge';

	/** The query argument that makes the admin bar confirm a purge. */
	private const DONE = 'wp-node-purged';

	public static function register(): void {
		Safe_Hooks::add( 'admin_bar_menu', array( self::class, 'add_menu' ), 100 );
		Safe_Hooks::add( 'removable_query_args', static fn ( array $names ): array => array_merge( $names, array( self::DONE ) ) );
		add_action( 'admin_post_' . self::ACTION, array( self::class, 'purge' ) );
	}

	public static function add_menu( WP_Admin_Bar $bar ): void {
		$page  = self::current_page();
		$links = array_filter(
			array(
				'page' => $page && self::may_purge( $page ) ? array( __( 'Purge this page', 'wp-node' ), $page ) : null,
				'all'  => self::may_purge( '' ) ? array( __( 'Purge all pages', 'wp-node' ), '' ) : null,
			)
		);
		if ( ! $links || ! Settings::is_complete() ) {
			return;
		}
		$bar->add_node(
			array(
				'id'    => 'wp-node',
				'title' => esc_html( isset( $_GET[ self::DONE ] ) ? self::outcome() : __( 'Frontend', 'wp-node' ) ),
			)
		);
		foreach ( $links as $id => list( $title, $url ) ) {
			$link = admin_url( 'admin-post.php?action=' . self::ACTION . '&url=' . rawurlencode( $url ) );
			$bar->add_node(
				array(
					'parent' => 'wp-node',
					'id'     => "wp-node-purge-$id",
					'title'  => esc_html( $title ),
					'href'   => add_query_arg( '_wpnonce', wp_create_nonce( self::ACTION ), $link ),
				)
			);
		}
	}

	public static function purge(): void {
		$url = is_string( $_GET['url'] ?? null ) ? wp_unslash( $_GET['url'] ) : '';
		if ( ! self::may_purge( $url ) ) {
			wp_die( esc_html__( 'You are not allowed to purge the frontend.', 'wp-node' ), 403 );
		}
		check_admin_referer( self::ACTION );
		'' === $url ? Webhook_Dispatcher::purge_all( 'admin bar' ) : wp_node_purge_path( $url );
		// The next screen reports the outcome, so the purge is delivered before the redirect.
		Webhook_Dispatcher::finish();
		wp_safe_redirect( add_query_arg( self::DONE, '1', wp_get_referer() ?: admin_url() ) );
		exit;
	}

	/** @param string $url Empty for all pages. */
	private static function may_purge( string $url ): bool {
		return current_user_can( '' === $url ? 'edit_others_posts' : 'edit_posts' );
	}

	private static function outcome(): string {
		$last = Delivery_Attempt::last();
		return $last && $last->succeeded() ? __( 'Frontend: purged', 'wp-node' ) : __( 'Frontend: purge pending', 'wp-node' );
	}

	/** The URL of the page that is being viewed or edited, or an empty string. */
	private static function current_page(): string {
		if ( ! is_admin() ) {
			return set_url_scheme( '//' . ( $_SERVER['HTTP_HOST'] ?? '' ) . remove_query_arg( self::DONE ) );
		}
		$screen = get_current_screen()->base ?? '';
		if ( 'post' === $screen && is_post_publicly_viewable() ) {
			return (string) get_permalink();
		}
		$link = 'term' === $screen ? get_term_link( (int) ( $_GET['tag_ID'] ?? 0 ) ) : '';
		return is_string( $link ) ? $link : '';
	}
}
