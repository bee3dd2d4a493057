<?php
/**
 * Network Admin → Settings → wp-node.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Network_Settings_Page {
	public const CAPABILITY = 'manage_network_options';

	public static function register(): void {
		Safe_Hooks::add( 'network_admin_menu', array( self::class, 'add_page' ) );
		add_action( 'admin_post_' . Settings_Form_Handler::SAVE_NETWORK, array( Settings_Form_Handler::class, 'save_network' ) );
	}

	public static function url(): string {
		return network_admin_url( 'settings.php?page=wp-node' );
	}

	public static function add_page(): void {
		add_submenu_page( 'settings.php', 'wp-node', 'wp-node', self::CAPABILITY, 'wp-node', array( self::class, 'render' ) );
	}

	public static function render(): void {
		echo '<div class="wrap"><h1>wp-node</h1>';
		Settings_Page::notice();
		$help = __( 'The main site’s frontend. Other sites get a folder or subdomain of it, or a URL of their own.', 'wp-node' );
		$help = Settings_Form::constant_help( 'WP_NODE_URL' ) ?? $help;
		Settings_Form::open_form( Settings_Form_Handler::SAVE_NETWORK );
		Settings_Form::url_row( Network_Settings::frontend(), $help, defined( 'WP_NODE_URL' ) );
		Settings_Form::secret_row( '' !== Network_Settings::secret() );
		Settings_Form::close_form( __( 'Save Changes', 'wp-node' ), 'primary', 'submit' );

		printf( '<h2>%s</h2><table class="widefat striped">', esc_html__( 'Frontends', 'wp-node' ) );
		foreach ( wp_list_filter( Network_Sites::describe()['sites'], array( 'isClosed' => false ) ) as $site ) {
			$page = "{$site['home']}/wp-admin/options-general.php?page=wp-node";
			$link = sprintf( '<a href="%s">%s</a>', esc_url( $page ), esc_html( $site['home'] ) );
			Settings_Form::row( $link, esc_html( $site['frontend'] ?: __( 'None yet.', 'wp-node' ) ) );
		}
		echo '</table></div>';
	}
}
