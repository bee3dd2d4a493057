<?php
/**
 * Points the View links of wp-admin at the frontend.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Admin_Bar;
use WP_Post;
use WP_REST_Request;
use WP_REST_Response;

/** Each link is changed where it is shown. A filter on get_permalink() would also change the URLs that SEO plugins save. */
final class Admin_View_Links {
	public static function register(): void {
		Safe_Hooks::add( 'post_row_actions', array( self::class, 'filter_post_row_actions' ), 100, 2 );
		Safe_Hooks::add( 'page_row_actions', array( self::class, 'filter_post_row_actions' ), 100, 2 );
		Safe_Hooks::add( 'tag_row_actions', array( self::class, 'filter_row_actions' ), 100 );
		Safe_Hooks::add( 'user_row_actions', array( self::class, 'filter_row_actions' ), 100 );
		Safe_Hooks::add( 'get_sample_permalink_html', array( self::class, 'filter_permalink_html' ), 100, 2 );
		Safe_Hooks::add( 'post_updated_messages', array( self::class, 'filter_updated_messages' ), 100 );
		Safe_Hooks::add( 'wp_before_admin_bar_render', static fn () => self::update_admin_bar( $GLOBALS['wp_admin_bar'] ) );
		Safe_Hooks::add( 'rest_api_init', array( self::class, 'add_rest_filters' ) );
	}

	public static function filter_post_row_actions( array $actions, WP_Post $post ): array {
		return self::is_published( $post ) ? self::filter_row_actions( $actions ) : $actions;
	}

	public static function filter_row_actions( array $actions ): array {
		if ( isset( $actions['view'] ) ) {
			$actions['view'] = self::rewrite_hrefs( $actions['view'] );
		}
		return $actions;
	}

	/** @param int|string $id */
	public static function filter_permalink_html( string $html, $id ): string {
		if ( ! self::is_published( get_post( $id ) ) ) {
			return $html;
		}
		// The link's text also shows the URL, up to the editable slug.
		$text = static fn ( array $match ): string => Urls::to_frontend( $match[0] );
		return preg_replace_callback( '~(?<=>)https?://[^<]+~', $text, self::rewrite_hrefs( $html ) );
	}

	/** The classic editor's "Post updated. View post". */
	public static function filter_updated_messages( array $messages ): array {
		$rewrite = static fn ( $message ) => is_string( $message ) ? self::rewrite_hrefs( $message ) : $message;
		return self::is_published( get_post() ) ? map_deep( $messages, $rewrite ) : $messages;
	}

	public static function update_admin_bar( WP_Admin_Bar $bar ): void {
		$screen     = is_admin() ? get_current_screen() : null;
		$is_private = $screen && 'post' === $screen->base && ! self::is_published( get_post() );
		foreach ( array_merge( array( 'site-name', 'view-site', 'archive' ), $is_private ? array() : array( 'view' ) ) as $id ) {
			$href = $bar->get_node( $id )->href ?? '';
			if ( $href ) {
				$bar->add_node( compact( 'id' ) + array( 'href' => Urls::to_frontend( $href ) ) );
			}
		}
	}

	public static function add_rest_filters(): void {
		$shown = array( 'show_in_rest' => true );
		foreach ( array_merge( get_post_types( $shown ), get_taxonomies( $shown ) ) as $name ) {
			Safe_Hooks::add( "rest_prepare_$name", array( self::class, 'filter_rest_response' ), 100, 3 );
		}
	}

	/**
	 * The block editor requests the context "edit", which needs a login.
	 *
	 * @param mixed $response
	 * @param mixed $item
	 * @return mixed
	 */
	public static function filter_rest_response( $response, $item, WP_REST_Request $request ) {
		$is_for_editor = 'edit' === $request['context'] && ! Urls::is_frontend_request();
		if ( $is_for_editor && $response instanceof WP_REST_Response && ( ! $item instanceof WP_Post || self::is_published( $item ) ) ) {
			foreach ( array( 'link', 'permalink_template' ) as $field ) {
				if ( is_string( $response->data[ $field ] ?? null ) ) {
					$response->data[ $field ] = Urls::to_frontend( $response->data[ $field ] );
				}
			}
		}
		return $response;
	}

	private static function is_published( ?WP_Post $post ): bool {
		return $post && 'publish' === $post->post_status;
	}

	/** A regular expression is enough for the few links that WordPress itself prints. WordPress 6.1 has no HTML parser. */
	private static function rewrite_hrefs( string $html ): string {
		return preg_replace_callback(
			'~(?<=href=")[^"]+~',
			static function ( array $match ): string {
				$url   = html_entity_decode( $match[0], ENT_QUOTES );
				$moved = preg_match( '~[?&]preview=~', $url ) ? $url : Urls::to_frontend( $url );
				return $moved === $url ? $match[0] : esc_url( $moved );
			},
			$html
		);
	}
}
