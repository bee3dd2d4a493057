<?php
/**
 * Checks what WordPress's REST API lets a logged-out visitor read.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;
use WP_Post_Type;
use WP_REST_Request;
use WP_Taxonomy;

/** `show_in_rest` is not enough: a post type needs it for the block editor, and may have a controller that refuses visitors. */
final class Guest_Rest_Permissions {
	/** @var array The response body for each request made, or null if the request was refused. */
	private static array $bodies = array();

	public static function can_read_type( WP_Post_Type $type ): bool {
		return null !== self::get( rest_get_route_for_post_type_items( $type->name ), array( 'per_page' => 1 ) );
	}

	public static function can_read_post( WP_Post $post ): bool {
		$params = array(
			'include' => array( $post->ID ),
			'_fields' => 'id,content.protected',
		);
		$items  = self::get( rest_get_route_for_post_type_items( $post->post_type ), $params );
		$item   = array_column( $items ?? array(), null, 'id' )[ $post->ID ] ?? null;
		// A filter may list the post and remove its content.
		return $item && ( isset( $item['content'] ) || ! post_type_supports( $post->post_type, 'editor' ) );
	}

	/** This runs for every post record, so it calls the controller directly and does not start the REST server. */
	public static function can_read_taxonomy( WP_Taxonomy $taxonomy ): bool {
		$controller = $taxonomy->get_rest_controller();
		$request    = new WP_REST_Request( 'GET' );
		$request->set_param( 'context', 'view' );
		return $controller && true === $controller->get_items_permissions_check( $request );
	}

	private static function get( string $route, array $params ): ?array {
		$key = $route . wp_json_encode( $params );
		if ( ! array_key_exists( $key, self::$bodies ) ) {
			// Set first, to prevent endless recursion if a REST callback causes the same check.
			self::$bodies[ $key ] = null;
			self::$bodies[ $key ] = $route ? self::dispatch( $route, $params ) : null;
		}
		return self::$bodies[ $key ];
	}

	private static function dispatch( string $route, array $params ): ?array {
		global $wp, $post;
		$before  = array( $wp->query_vars, $post );
		$request = new WP_REST_Request( 'GET', $route );
		$request->set_query_params( $params + array( '_fields' => 'id' ) );
		// Plugins that restrict the REST API read the route from this query variable.
		$wp->query_vars['rest_route']  = $route;
		$response                      = is_wp_error( rest_get_server()->check_authentication() ) ? null : rest_do_request( $request );
		list( $wp->query_vars, $post ) = $before;
		return $response && 200 === $response->get_status() && is_array( $response->get_data() ) ? $response->get_data() : null;
	}
}
