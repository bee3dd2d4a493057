<?php
/**
 * Tells a person’s edits from jobs and from page views.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Request_Classifier {
	/** An editor has submitted a form, or has run a command. */
	public const EDIT = 'edit';

	/** Cron, a request that WordPress sends to itself, or one that an admin screen sends with no action by the editor. */
	public const JOB = 'job';

	/** A visitor's form or script: an order, a vote, or a call that counts a view. */
	public const VISITOR = 'visitor';

	/** Someone is looking at a page or an admin screen. What such a request writes is bookkeeping. */
	public const VIEW = 'view';

	private static bool $has_editor = false;

	/** For a GET request, the answer is final only at shutdown. */
	public static function current(): string {
		if ( Visit::is_view() || ( wp_doing_ajax() && 'heartbeat' === ( $_REQUEST['action'] ?? '' ) ) ) {
			return self::VIEW;
		}
		if ( wp_doing_cron() || 0 === strpos( $_SERVER['HTTP_USER_AGENT'] ?? '', 'WordPress/' ) ) {
			return self::is_get() && did_action( 'wp' ) ? self::VIEW : self::JOB;
		}
		if ( self::is_command() ) {
			return self::EDIT;
		}
		if ( self::has_editor() ) {
			return self::is_get() ? self::of_editor_get() : self::EDIT;
		}
		$shows_something = did_action( 'wp' ) || defined( 'REST_REQUEST' ) || preg_grep( '/^location:/i', headers_list() );
		return self::is_get() && $shows_something ? self::VIEW : self::VISITOR;
	}

	public static function is_command(): bool {
		return 'cli' === PHP_SAPI;
	}

	public static function is_get(): bool {
		return in_array( $_SERVER['REQUEST_METHOD'] ?? 'GET', array( 'GET', 'HEAD' ), true );
	}

	/** Whether a plugin's JavaScript has made this request, through a REST route or admin-ajax.php. */
	public static function is_plugin_script(): bool {
		if ( defined( 'REST_REQUEST' ) ) {
			return ! preg_match( '~^/(?:wp|batch)/~', (string) ( $GLOBALS['wp']->query_vars['rest_route'] ?? '' ) );
		}
		return wp_doing_ajax() && ! did_action( 'customize_save' ) && ! did_action( 'load-widgets.php' );
	}

	/** Who made this request, for the settings page. */
	public static function author(): string {
		if ( wp_doing_cron() ) {
			return 'cron';
		}
		if ( self::is_command() ) {
			return 'command line';
		}
		return self::has_editor() && wp_get_current_user()->exists() ? wp_get_current_user()->user_login : 'visitor';
	}

	/** The global is read directly, because asking WordPress for the user too early would log the user out. */
	private static function has_editor(): bool {
		$user             = $GLOBALS['current_user'] ?? null;
		$capabilities     = $user instanceof \WP_User ? array_filter( $user->allcaps ) : array();
		self::$has_editor = self::$has_editor || isset( $capabilities['edit_posts'] ) || isset( $capabilities['manage_options'] )
			|| ( $user instanceof \WP_User && is_multisite() && did_action( 'init' ) && is_super_admin( $user->ID ) );
		return self::$has_editor;
	}

	private static function of_editor_get(): string {
		$has_nonce = (bool) preg_grep( '/nonce/i', array_keys( $_GET ) );
		if ( wp_doing_ajax() ) {
			return $has_nonce ? self::JOB : self::VIEW;
		}
		// A link with a nonce does something, as "Trash" and "Activate" do. So does a script that only loads WordPress.
		if ( $has_nonce || ! ( is_admin() || wp_using_themes() ) ) {
			return self::EDIT;
		}
		return is_admin() && did_action( 'shutdown' ) && ! did_action( 'in_admin_header' ) ? self::JOB : self::VIEW;
	}
}
