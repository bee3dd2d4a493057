<?php
/**
 * Records plugins’ changes to a persistent object cache.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A page that got a plugin's value from the cache did not read the data behind it. It is purged when the plugin drops that value. */
final class Object_Cache_Watcher {
	/** The position of the group among each method's arguments. */
	private const GROUP_ARGUMENT = array(
		'delete'          => 1,
		'delete_multiple' => 1,
		'set'             => 2,
		'set_multiple'    => 1,
		'replace'         => 2,
		'incr'            => 2,
		'increment'       => 2,
		'decr'            => 2,
		'decrement'       => 2,
		'flush_group'     => 0,
	);

	private static bool $is_started = false;

	/** @var array<string, true> The tags of the keys that this request has filled. */
	private static array $filled = array();

	/** In other requests, watching starts at the first write, so that an object cache's own status pages see its real class. */
	public static function register(): void {
		if ( ! Request_Classifier::is_get() || wp_doing_cron() ) {
			self::start();
		}
	}

	public static function start(): void {
		if ( self::$is_started || ! wp_using_ext_object_cache() || Settings::is_from_frontend() ) {
			return;
		}
		self::$is_started = true;
		$proxy            = Object_Cache_Proxy::install();
		if ( $proxy ) {
			$proxy->on_call = array( self::class, 'before_call' );
		}
	}

	public static function before_call( object $cache, string $method, array $args ): void {
		if ( 'flush' === $method ) {
			Webhook_Dispatcher::writes()->add( Cache_Tags::ALL_CACHED, array( Cache_Tags::ALL_CACHED ) );
		}
		if ( ! isset( self::GROUP_ARGUMENT[ $method ] ) ) {
			return;
		}
		$group = (string) ( $args[ self::GROUP_ARGUMENT[ $method ] ] ?? '' ) ?: 'default';
		if ( Object_Cache_Proxy::is_core_group( $group ) ) {
			return;
		}
		$record = static function () use ( $cache, $method, $args, $group ): void {
			foreach ( self::changed_keys( $cache, $method, $args, $group ) as $key ) {
				$tag = Cache_Tags::object_cache( $group, (string) $key );
				Webhook_Dispatcher::writes()->add( $tag, array( $tag ) );
			}
		};
		// No checkpoint is made here, because its queries could come between a plugin's query and SELECT FOUND_ROWS().
		Safe_Hooks::guard( $record, null )();
	}

	private static function changed_keys( object $cache, string $method, array $args, string $group ): array {
		if ( 'flush_group' === $method ) {
			return array( '' );
		}
		if ( 'set' !== $method && 'set_multiple' !== $method ) {
			return (array) $args[0];
		}
		// Filling an empty key changes nothing that a page has read, and nor does setting that key again in the same request.
		$replaces = static function ( $value, $key ) use ( $cache, $method, $args, $group ): bool {
			$tag = Cache_Tags::object_cache( $group, (string) $key );
			$old = isset( self::$filled[ $tag ] ) ? false : $cache->get( $key, $group );
			Transient_Expiry::store( $tag, (int) ( $args[ 'set' === $method ? 3 : 2 ] ?? 0 ) );
			if ( false === $old ) {
				self::$filled[ $tag ] = true;
			}
			return false !== $old && serialize( $old ) !== serialize( $value );
		};
		return array_keys( array_filter( 'set' === $method ? array( $args[0] => $args[1] ) : $args[0], $replaces, ARRAY_FILTER_USE_BOTH ) );
	}
}
