<?php
/**
 * Lets an administrator allow what the frontend has asked for.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Permission_Table {
	private const ACTION = 'wp_node_permission';

	public static function register(): void {
		add_action( 'admin_post_' . self::ACTION, array( self::class, 'save' ) );
	}

	public static function render(): void {
		$rows = self::rows( Permission_Requests::refused(), true ) . self::rows( Permission_Requests::allowed(), false );
		$help = __( 'The frontend has asked for these. Anyone who has the secret can use what you allow, with any arguments.', 'wp-node' );
		if ( $rows ) {
			printf( '<h2>%s</h2><p>%s</p>', esc_html__( 'Permissions', 'wp-node' ), esc_html( $help ) );
			printf( '<table class="widefat striped"><tbody>%s</tbody></table>', $rows );
		}
	}

	public static function save(): void {
		if ( ! self::may_edit() ) {
			wp_die( esc_html__( 'You are not allowed to change these permissions.', 'wp-node' ), 403 );
		}
		check_admin_referer( self::ACTION );
		$posted = static fn ( string $name ): string => is_string( $_POST[ $name ] ?? null ) ? wp_unslash( $_POST[ $name ] ) : '';
		if ( isset( Permission_Requests::FILTERS[ $posted( 'kind' ) ] ) ) {
			Permission_Requests::set_allowed( $posted( 'kind' ), $posted( 'name' ), '1' === $posted( 'allow' ) );
		}
		wp_safe_redirect( add_query_arg( 'outcome', 'saved', Settings_Page::url() ) );
		exit;
	}

	/** A function may do anything on a network, so a site's own administrator may not allow one. */
	private static function may_edit(): bool {
		return current_user_can( is_multisite() ? 'manage_network_options' : Settings_Page::CAPABILITY );
	}

	private static function rows( array $names_by_kind, bool $allows ): string {
		$html = '';
		foreach ( $names_by_kind as $kind => $names ) {
			foreach ( $names as $name ) {
				$cell  = self::may_edit()
					? self::form( $kind, $name, $allows )
					: esc_html__( 'Ask the network’s administrator.', 'wp-node' );
				$html .= sprintf( '<tr><td>%s</td><td><code>%s</code></td><td>%s</td></tr>', esc_html( $kind ), esc_html( $name ), $cell );
			}
		}
		return $html;
	}

	private static function form( string $kind, string $name, bool $allow ): string {
		$fields = compact( 'kind', 'name', 'allow' ) + array(
			'action'   => self::ACTION,
			'_wpnonce' => wp_create_nonce( self::ACTION ),
		);
		$input  = static fn ( string $key, $value ): string =>
			sprintf( '<input type="hidden" name="%s" value="%s">', $key, esc_attr( (string) $value ) );
		return sprintf(
			'<form method="post" action="%s">%s<button class="button">%s</button></form>',
			esc_url( admin_url( 'admin-post.php' ) ),
			implode( '', array_map( $input, array_keys( $fields ), $fields ) ),
			$allow ? esc_html__( 'Allow', 'wp-node' ) : esc_html__( 'Withdraw', 'wp-node' )
		);
	}
}
