<?php
/**
 * Collects the changes that a request makes, and sends them to the frontend at shutdown.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Webhook_Dispatcher {
	/** A digest of the frontend URL and the secret. It detects changes to the constants, which fire no hook. */
	private const TARGET_OPTION = 'wp_node_target';

	/** Seconds that a request waits for the frontend. No user waits for cron, so cron can wait for a frontend that is always slow. */
	private const TIMEOUT      = 0.8;
	private const CRON_TIMEOUT = 5.0;

	/** @var Change_Set[] The changes that are not stored yet, by site id. */
	private static array $changes = array();

	/** @var Write_Log[] By site id. */
	private static array $writes = array();

	/** @var bool[] By the id of each site to deliver for: true to deliver now, false to deliver only if a retry is due. */
	private static array $sites = array();

	private static int $request_site;

	private static bool $has_finished = false;

	public static function register(): void {
		self::$request_site = get_current_blog_id();
		// A visitor is waiting for a visit, so it does not look for retries. The frontend's health check does.
		self::$sites = Visit::is_active() ? array() : array( self::$request_site => false );

		add_action( 'shutdown', array( self::class, 'begin_shutdown' ), PHP_INT_MIN );
		add_action( Delivery_Queue::CRON_HOOK, array( self::class, 'retry_now' ) );
	}

	/** The current site's change set, in which watchers record changes. */
	public static function changes(): Change_Set {
		return self::$changes[ get_current_blog_id() ] ??= new Change_Set();
	}

	/** The current site's log, in which watchers record all other writes. */
	public static function writes(): Write_Log {
		self::changes();
		return self::$writes[ get_current_blog_id() ] ??= new Write_Log();
	}

	public static function after_change(): void {
		$has_changes = ! self::changes()->is_empty() || ! self::writes()->is_empty();
		if ( $has_changes && ! self::$has_finished && Settings::is_complete() ) {
			Object_Cache_Watcher::start();
			Unfinished_Request_Checkpoint::update( self::changes(), self::writes() );
		}
	}

	/** False if there is no frontend to tell, or if everything will be purged anyway. */
	public static function needs_details(): bool {
		return Settings::is_complete() && ! self::changes()->is_all();
	}

	/** @param string $cause What to show on the settings page. The default is the running hook. */
	public static function purge_all( string $cause = '' ): void {
		self::changes()->add_cause( $cause ?: (string) current_filter() );
		self::changes()->add_all();
	}

	/** Makes this request deliver the pending changes at shutdown, even if no retry is due. */
	public static function retry_now(): void {
		self::$sites[ get_current_blog_id() ] = true;
	}

	public static function begin_shutdown(): void {
		// Changes are stored now, because another shutdown hook may exit. They are sent last, because another hook may make more.
		self::store();
		register_shutdown_function( array( self::class, 'finish' ) );
	}

	/** Stores and delivers the changes. Later changes in this request are not reported. */
	public static function finish(): void {
		remove_action( 'shutdown', array( self::class, 'begin_shutdown' ), PHP_INT_MIN );
		// A request that ended before wp_loaded has not registered all post types, so its snapshots would be wrong.
		// wp_installing() would not do here, because creating a site leaves it on.
		$is_loaded = did_action( 'wp_loaded' ) && ! ( defined( 'WP_INSTALLING' ) && WP_INSTALLING );
		if ( $is_loaded ) {
			self::with_site( self::$request_site, array( self::class, 'purge_if_target_changed' ) );
		}
		self::store();
		self::$has_finished = true;

		$deadline = microtime( true ) + ( wp_doing_cron() ? self::CRON_TIMEOUT : self::TIMEOUT );
		foreach ( $is_loaded ? self::$sites : array() as $site => $force ) {
			// What does not fit in the time is delivered by that site's next request, such as its frontend's ping.
			if ( microtime( true ) < $deadline || get_main_site_id() === $site || self::$request_site === $site ) {
				self::with_site( $site, static fn () => Settings::is_complete() && Delivery_Queue::deliver( $force, $deadline ) );
			}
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
				Delivery_Queue::add( Change_Set::everything( 'frontend URL or secret' ) );
				self::retry_now();
				update_option( self::TARGET_OPTION, $target, true );
			}
		} elseif ( false !== $known ) {
			delete_option( self::TARGET_OPTION );
			Delivery_Queue::clear();
		}
	}

	private static function store(): void {
		Sql_Watcher::check_latest();
		// A site that this request has deleted has no tables any more.
		$exists = static fn ( int $id ): bool => ! is_multisite() || get_site( $id );
		foreach ( array_filter( array_keys( self::$changes ), $exists ) as $site ) {
			self::with_site( $site, array( self::class, 'store_for_current_site' ) );
		}
		self::$changes = array();
		self::$writes  = array();
	}

	private static function store_for_current_site(): void {
		$changes = self::changes();
		if ( ! self::writes()->is_empty() && self::needs_details() ) {
			Safe_Hooks::guard( array( self::writes(), 'flush' ), array( self::class, 'purge_all' ) )( $changes );
		}
		// Another site of a network has post types and rewrite rules that this request has not loaded.
		if ( get_current_blog_id() !== self::$request_site && $changes->count() > 0 ) {
			$changes->add_all();
		}
		if ( ! $changes->is_empty() && Settings::is_complete() ) {
			$changes->add_author( Request_Classifier::author() );
			Delivery_Queue::add( $changes );
			// Bookkeeping does not hold up its request. A later request delivers it.
			self::$sites[ get_current_blog_id() ] = $changes->is_urgent() || ( self::$sites[ get_current_blog_id() ] ?? false );
		}
		Unfinished_Request_Checkpoint::remove();
	}

	public static function with_site( int $site, callable $callback ): void {
		$has_switched = get_current_blog_id() !== $site && switch_to_blog( $site );
		$callback();
		if ( $has_switched ) {
			restore_current_blog();
		}
	}
}
