<?php
/**
 * Settings → wp-node.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Settings_Page {
	public const CAPABILITY = 'manage_options';

	private const SLUG = 'wp-node';

	public static function register(): void {
		Safe_Hooks::add( 'admin_menu', array( self::class, 'add_page' ) );
		Safe_Hooks::add( 'plugin_action_links_' . plugin_basename( FILE ), array( self::class, 'add_link' ) );
	}

	public static function url(): string {
		return admin_url( 'options-general.php?page=' . self::SLUG );
	}

	public static function add_page(): void {
		add_options_page( 'wp-node', 'wp-node', self::CAPABILITY, self::SLUG, array( self::class, 'render' ) );
	}

	public static function add_link( array $links ): array {
		$link = sprintf( '<a href="%s">%s</a>', esc_url( self::url() ), esc_html__( 'Settings', 'wp-node' ) );
		return array( 'settings' => $link ) + $links;
	}

	public static function render(): void {
		echo '<div class="wrap"><h1>wp-node</h1>';
		self::notice();

		self::open_form( Settings_Form_Handler::SAVE );
		self::url_row();
		self::secret_row();
		self::redirect_row();
		self::close_form( __( 'Save Changes', 'wp-node' ), 'primary', 'submit' );

		printf( '<h2>%s</h2>', esc_html__( 'Deliveries', 'wp-node' ) );
		self::open_form( Settings_Form_Handler::TEST );
		self::row( esc_html__( 'Last delivery', 'wp-node' ), esc_html( self::last_delivery() ) );
		self::row( esc_html__( 'Pending', 'wp-node' ), esc_html( self::pending() ) );
		self::close_form( __( 'Test Connection', 'wp-node' ), 'secondary', 'test' );
		Permission_Table::render();
		Purge_Report::render();
		echo '</div>';
	}

	private static function notice(): void {
		$last    = Delivery_Attempt::last();
		$notices = array(
			'saved'      => array( 'success', __( 'Settings saved.', 'wp-node' ) ),
			'bad-url'    => array( 'error', __( 'Nothing was saved. Give a frontend URL such as https://www.example.com.', 'wp-node' ) ),
			'incomplete' => array( 'error', __( 'Save a frontend URL and a secret first.', 'wp-node' ) ),
			'tested'     => $last ? array( $last->succeeded() ? 'success' : 'error', $last->explain() ) : null,
		);
		$notice  = $notices[ sanitize_key( $_GET['outcome'] ?? '' ) ] ?? null;
		if ( $notice ) {
			printf( '<div class="notice notice-%s"><p>%s</p></div>', esc_attr( $notice[0] ), esc_html( $notice[1] ) );
		}
	}

	private static function url_row(): void {
		$help = __( 'Where visitors reach wp-node, such as https://www.example.com.', 'wp-node' );
		self::input_row( 'url', __( 'Frontend URL', 'wp-node' ), 'url', Settings::frontend(), $help );
	}

	private static function secret_row(): void {
		$help = '' === Settings::secret()
			? __( 'The server’s WP_NODE_SECRET. “wp-node key:generate” makes one.', 'wp-node' )
			: __( 'A secret is saved. Leave this empty to keep it.', 'wp-node' );
		self::input_row( 'secret', __( 'Secret', 'wp-node' ), 'password', '', $help );
	}

	private static function redirect_row(): void {
		self::row(
			esc_html__( 'Visitors', 'wp-node' ),
			sprintf(
				'<label><input type="checkbox" name="redirect" value="1"%s> %s</label>',
				checked( Settings::redirects_visitors(), true, false ),
				esc_html__( 'Send visitors of WordPress’s own pages to the frontend', 'wp-node' )
			)
		);
	}

	private static function last_delivery(): string {
		$last = Delivery_Attempt::last();
		if ( ! $last ) {
			return __( 'None yet.', 'wp-node' );
		}
		/* translators: 1: a length of time, 2: how the delivery went. */
		return sprintf( __( '%1$s ago. %2$s', 'wp-node' ), human_time_diff( $last->time ), $last->explain() );
	}

	private static function pending(): string {
		$rows = Pending_Delivery::all();
		if ( ! $rows ) {
			return __( 'Nothing.', 'wp-node' );
		}
		$changes = Delivery_Queue::merge( $rows );
		$count   = max( 1, $changes->count() );
		/* translators: %d: how many posts, terms and users. */
		$some = sprintf( _n( '%d change', '%d changes', $count, 'wp-node' ), $count );
		return sprintf(
			/* translators: 1: what is pending, 2 and 3: lengths of time. */
			__( '%1$s, waiting for %2$s. The next attempt is in %3$s.', 'wp-node' ),
			$changes->is_all() ? __( 'A purge of every page', 'wp-node' ) : $some,
			human_time_diff( (int) $rows[0]->since ),
			human_time_diff( max( time(), min( array_column( $rows, 'due' ) ) ) )
		);
	}

	private static function input_row( string $name, string $label, string $type, string $value, string $help ): void {
		$constant = 'WP_NODE_' . strtoupper( $name );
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
				disabled( defined( $constant ), true, false ),
				/* translators: %s: the name of a constant. */
				esc_html( defined( $constant ) ? sprintf( __( 'Set by %s in wp-config.php.', 'wp-node' ), $constant ) : $help )
			)
		);
	}

	private static function row( string $heading_html, string $cell_html ): void {
		printf( '<tr><th scope="row">%s</th><td>%s</td></tr>', $heading_html, $cell_html );
	}

	private static function open_form( string $action ): void {
		printf(
			'<form method="post" action="%s"><input type="hidden" name="action" value="%s">' .
			'<input type="hidden" name="_wpnonce" value="%s"><table class="form-table" role="presentation">',
			esc_url( admin_url( 'admin-post.php' ) ),
			esc_attr( $action ),
			esc_attr( wp_create_nonce( $action ) )
		);
	}

	private static function close_form( string $button, string $style, string $name ): void {
		echo '</table>';
		submit_button( $button, $style, $name );
		echo '</form>';
	}
}
