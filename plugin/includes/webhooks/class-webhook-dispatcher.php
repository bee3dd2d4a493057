<?php
/**
 * Collects what a request changes, and tells the frontend when it ends.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Webhook_Dispatcher {
	/** A digest of the address and secret in use. Constants can change with no hook to say so. */
	private const TARGET_OPTION = 'wp_node_target';

	/** Seconds that a request waits for the frontend. Nobody waits for cron, so a frontend that is always slow still hears. */
	private const TIMEOUT      = 0.8;
	private const CRON_TIMEOUT = 5.0;

	/** @var Change_Set[] What is not stored yet, by site. */
	private static array $changes = array();

	/** @var bool[] The sites that this request delivers for: at once if true, else if a retry is due. */
	private static array $sites = array();

	private static int $request_site;

	public static function register(): void {
		self::$request_site = get_current_blog_id();
		self::$sites        = array( self::$request_site => false );

		add_action( 'shutdown', array( self::class, 'begin_shutdown' ), PHP_INT_MIN );
		add_action( Delivery_Queue::CRON_HOOK, array( self::class, 'retry_now' ) );
	}

	/** Where watchers record a change. */
	public static function changes(): Change_Set {
		return self::$changes[ get_current_blog_id() ] ??= new Change_Set();
	}

	/** Whether the details of a change are worth looking up. */
	public static function needs_details(): bool {
		return Settings::is_complete() && ! self::changes()->is_all();
	}

	public static function purge_all(): void {
		self::changes()->add_all();
	}

	/** Has this request deliver what is pending, due or not. */
	public static function retry_now(): void {
		self::$sites[ get_current_blog_id() ] = true;
	}

	public static function begin_shutdown(): void {
		// Stored now, in case another shutdown hook ends the process; sent after them all, in case one writes.
		self::store();
		register_shutdown_function( array( self::class, 'finish' ) );
	}

	/** Stores and delivers. Nothing that changes afterwards is reported. */
	public static function finish(): void {
		remove_action( 'shutdown', array( self::class, 'begin_shutdown' ), PHP_INT_MIN );
		// A request that ended sooner does not know the site's post types, so it would describe posts wrongly.
		$is_loaded = did_action( 'wp_loaded' ) && ! wp_installing();
		if ( $is_loaded ) {
			self::with_site( self::$request_site, array( self::class, 'purge_if_target_changed' ) );
		}
		self::store();

		$deadline = microtime( true ) + ( wp_doing_cron() ? self::CRON_TIMEOUT : self::TIMEOUT );
		foreach ( $is_loaded ? self::$sites : array() as $site => $force ) {
			self::with_site( $site, static fn() => Settings::is_complete() && Delivery_Queue::deliver( $force, $deadline ) );
		}
	}

	private static function purge_if_target_changed(): void {
		$known = get_option( self::TARGET_OPTION );
		if ( Settings::is_complete() ) {
			$target = array(
				'version' => 1,
				'digest'  => hash_hmac( 'sha256', Settings::frontend(), Settings::secret() ),
			);
			if ( $target !== $known ) {
				Delivery_Queue::add( Change_Set::everything() );
				self::retry_now();
				update_option( self::TARGET_OPTION, $target, true );
			}
		} elseif ( false !== $known ) {
			delete_option( self::TARGET_OPTION );
			Delivery_Queue::clear();
		}
	}

	private static function store(): void {
		$by_site       = self::$changes;
		self::$changes = array();
		foreach ( $by_site as $site => $changes ) {
			self::with_site(
				$site,
				static function () use ( $site, $changes ): void {
					if ( Settings::is_complete() && ! $changes->is_empty() ) {
						// Another site of a network has post types and rewrite rules that this request has not loaded.
						Delivery_Queue::add( $site === self::$request_site ? $changes : Change_Set::everything() );
						self::retry_now();
					}
				}
			);
		}
	}

	private static function with_site( int $site, callable $callback ): void {
		$has_switched = get_current_blog_id() !== $site && switch_to_blog( $site );
		$callback();
		if ( $has_switched ) {
			restore_current_blog();
		}
	}
}
