<?php
/**
 * Answers the server's questions about authors.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Users_Controller {
	public static function answer( array $question ): array {
		$users = isset( $question['slug'] )
			? array( get_user_by( 'slug', (string) $question['slug'] ) )
			: array_map( 'get_userdata', wp_parse_id_list( $question['ids'] ?? array() ) );
		$users = array_filter( $users, static fn ( $user ): bool => $user && Content_Visibility::allows_user( $user->ID ) );
		return array_map( array( Record_Serializer::class, 'user' ), array_values( $users ) );
	}
}
