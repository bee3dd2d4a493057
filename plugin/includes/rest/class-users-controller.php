<?php
/**
 * Serves the frontend's requests for authors.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Users_Controller {
	public static function get_items( array $params ): array {
		$users = isset( $params['slug'] )
			? array( get_user_by( 'slug', (string) $params['slug'] ) )
			: array_map( 'get_userdata', wp_parse_id_list( $params['ids'] ?? array() ) );
		$users = array_filter( $users, static fn ( $user ): bool => $user && Content_Visibility::allows_user( $user->ID ) );
		return array_map( array( Record_Serializer::class, 'user' ), array_values( $users ) );
	}
}
