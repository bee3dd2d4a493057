<?php
/**
 * Prints the parts of a form on a settings page.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Settings_Form {
	public static function url_row( string $value, string $help, bool $is_locked ): void {
		self::input_row( 'url', __( 'Frontend URL', 'wp-node' ), 'url', $value, $help, $is_locked );
	}

	public static function secret_row( bool $is_saved, bool $is_locked = false ): void {
		$help = $is_saved
			? __( 'A secret is saved. Leave this empty to keep it.', 'wp-node' )
			: __( 'The server’s WP_NODE_SECRET. “wp-node key:generate” makes one.', 'wp-node' );
		$help = self::constant_help( 'WP_NODE_SECRET' ) ?? $help;
		self::input_row( 'secret', __( 'Secret', 'wp-node' ), 'password', '', $help, $is_locked || defined( 'WP_NODE_SECRET' ) );
	}

	public static function constant_help( string $constant ): ?string {
		/* translators: %s: the name of a constant. */
		return defined( $constant ) ? sprintf( __( 'Set by %s in wp-config.php.', 'wp-node' ), $constant ) : null;
	}

	private static function input_row( string $name, string $label, string $type, string $value, string $help, bool $is_locked ): void {
		self::row(
			sprintf( '<label for="wp-node-%s">%s</label>', esc_attr( $name ), esc_html( $label ) ),
			sprintf(
				'<input id="wp-node-%1$s" name="%1$s" type="%2$s" value="%3$s" class="regular-text" autocomplete="%4$s"%5$s>' .
				'<p class="description">%6$s</p>',
				esc_attr( $name ),
				esc_attr( $type ),
				esc_attr( $value ),
				// Browsers would otherwise fill in the administrator's own password.
				'password' === $type ? 'new-password' : 'off',
				disabled( $is_locked, true, false ),
				esc_html( $help )
			)
		);
	}

	public static function row( string $heading_html, string $cell_html ): void {
		printf( '<tr><th scope="row">%s</th><td>%s</td></tr>', $heading_html, $cell_html );
	}

	public static function open_form( string $action ): void {
		printf(
			'<form method="post" action="%s"><input type="hidden" name="action" value="%s">' .
			'<input type="hidden" name="_wpnonce" value="%s"><table class="form-table" role="presentation">',
			esc_url( admin_url( 'admin-post.php' ) ),
			esc_attr( $action ),
			esc_attr( wp_create_nonce( $action ) )
		);
	}

	public static function close_form( string $button, string $style, string $name ): void {
		echo '</table>';
		submit_button( $button, $style, $name );
		echo '</form>';
	}
}
