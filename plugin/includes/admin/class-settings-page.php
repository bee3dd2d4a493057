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

		Settings_Form::open_form( Settings_Form_Handler::SAVE );
		self::url_row();
		Settings_Form::secret_row( '' !== Settings::secret(), is_multisite() && ! Network_Settings::lets_user_connect_site() );
		self::redirect_row();
		Settings_Form::close_form( __( 'Save Changes', 'wp-node' ), 'primary', 'submit' );

		printf( '<h2>%s</h2>', esc_html__( 'Deliveries', 'wp-node' ) );
		Settings_Form::open_form( Settings_Form_Handler::TEST );
		Settings_Form::row( esc_html__( 'Last delivery', 'wp-node' ), esc_html( self::last_delivery() ) );
		Settings_Form::row( esc_html__( 'Pending', 'wp-node' ), esc_html( self::pending() ) );
		Settings_Form::close_form( __( 'Test Connection', 'wp-node' ), 'secondary', 'test' );
		Permission_Table::render();
		Purge_Report::render();
		echo '</div>';
	}

	public static function notice(): void {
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

	/** On a network, the constant is the network's URL, and a site may still have its own. */
	public static function may_set_url(): bool {
		return is_multisite() ? Network_Settings::lets_user_connect_site() : ! defined( 'WP_NODE_URL' );
	}

	private static function url_row(): void {
		$help = __( 'Where visitors reach wp-node, such as https://www.example.com.', 'wp-node' );
		if ( ! is_multisite() ) {
			Settings_Form::url_row( Settings::frontend(), Settings_Form::constant_help( 'WP_NODE_URL' ) ?? $help, ! self::may_set_url() );
			return;
		}
		$default = Network_Sites::default_frontend( get_site()->domain, get_site()->path );
		/* translators: %s: a URL. */
		$help = $default ? sprintf( __( 'Empty means %s. Network administrators can change it.', 'wp-node' ), $default ) : $help;
		Settings_Form::url_row( Settings::own_url(), $help, ! self::may_set_url() );
	}

	private static function redirect_row(): void {
		Settings_Form::row(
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
}
