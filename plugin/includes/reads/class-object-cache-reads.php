<?php
/**
 * Records the posts, terms, users, comments and meta that are read by id.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Object_Cache_Reads {
	/** @var array<string, array<string, bool>> The keys that were read, by group, and whether an earlier request had stored each. */
	private static array $keys = array();

	/** @var array<string, array<string, true>> The meta keys that were read, by meta type. */
	private static array $meta_keys = array();

	/** @var array<string, array<string, bool>> The keys that plugins have set in this request, by group, and whether each expires. */
	private static array $set_keys = array();

	private static ?Object_Cache_Proxy $proxy = null;

	/** Whether a read of a post's row stands only for its title and URL. */
	private static bool $links_only = false;

	public static function start(): void {
		$proxy       = Object_Cache_Proxy::install();
		self::$proxy = $proxy;
		if ( $proxy ) {
			$proxy->on_read = array( self::class, 'record' );
			$proxy->on_call = wp_using_ext_object_cache() ? array( self::class, 'record_call' ) : null;
			// An object cache plugin may check the object's class when it records statistics at shutdown.
			add_action( 'shutdown', array( $proxy, 'uninstall' ), 1 );
		}
		foreach ( array( 'post', 'term', 'comment', 'user' ) as $type ) {
			$record = static function ( $value = null, $id = 0, $key = '' ) use ( $type ) {
				if ( \is_string( $key ) ) {
					self::$meta_keys[ $type ][ $key ] = true;
					// WordPress and plugins keep much bookkeeping in user meta, so each of its keys has a tag.
					if ( 'user' === $type && is_scalar( $id ) ) {
						Read_Recorder::add( Cache_Tags::user_meta( (int) $id, $key ) );
					}
				}
				return $value;
			};
			add_filter( "get_{$type}_metadata", $record, PHP_INT_MIN, PHP_INT_MAX );
		}
	}

	public static function record( string $group, string $key, bool $is_found ): void {
		if ( 'last_changed' === $key && Object_Cache_Proxy::is_core_group( $group ) ) {
			Query_Reads::record_cached_list( $group );
		} else {
			self::$keys[ $group ][ $key ] ??= $is_found && ! isset( self::$set_keys[ $group ][ $key ] );
		}
	}

	public static function record_call( object $cache, string $method, array $args ): void {
		$is_set = 'set' === $method || 'add' === $method;
		$group  = $is_set || 'get_multiple' === $method ? (string) ( $args[ $is_set ? 2 : 1 ] ?? '' ) : null;
		if ( null === $group || Object_Cache_Proxy::is_core_group( $group ) ) {
			return;
		}
		if ( ! $is_set ) {
			self::$keys[ $group ] = ( self::$keys[ $group ] ?? array() ) + array_fill_keys( (array) $args[0], true );
		} elseif ( is_scalar( $args[0] ) ) {
			$seconds = (int) ( $args[3] ?? 0 );
			Transient_Expiry::store( Cache_Tags::object_cache( $group, (string) $args[0] ), $seconds );
			self::$set_keys[ $group ][ (string) $args[0] ] = $seconds > 0;
		}
	}

	/** Whether reads reach the proxy. Some object caches do not use the global object. */
	public static function is_working(): bool {
		wp_cache_get( 'probe', 'wp-node' );
		return isset( self::$keys['wp-node']['probe'] );
	}

	/**
	 * Runs code that shows only the titles and URLs of the posts that it reads, so that rewording those posts purges nothing.
	 *
	 * @return mixed
	 */
	public static function links_only( callable $callback ) {
		Read_Recorder::tags();
		self::$links_only = true;
		$result           = $callback();
		Read_Recorder::tags();
		self::$links_only = false;
		return $result;
	}

	/**
	 * A change to a menu item or its like purges everything, so it needs no tag.
	 *
	 * @param int[] $ids
	 */
	public static function without_site_wide_posts( array $ids ): array {
		$posts = wp_cache_get_multiple( array_values( array_unique( $ids ) ), 'posts' );
		return array_keys( array_filter( $posts, static fn ( $post ): bool => ! Post_Watcher::is_site_wide( $post->post_type ?? '' ) ) );
	}

	/** @return string[] */
	public static function meta_keys(): array {
		$names = array();
		foreach ( self::$meta_keys as $type => $keys ) {
			foreach ( array_keys( $keys ) as $key ) {
				$names[] = Cache_Tags::meta_key( $type, (string) $key );
			}
		}
		return $names;
	}

	/** @return string[] The tags of what was read since the last call. */
	public static function take_tags(): array {
		$tags = array();
		foreach ( self::$keys as $group => $keys ) {
			$tags = array_merge( $tags, self::tags_of( (string) $group, array_map( 'strval', array_keys( $keys ) ) ) );
		}
		self::$keys = array();
		if ( self::$proxy ) {
			self::$proxy->reported = array();
		}
		return $tags;
	}

	/** @param string[] $keys */
	private static function tags_of( string $group, array $keys ): array {
		$ids  = array_filter( array_map( 'intval', array_filter( $keys, 'ctype_digit' ) ) );
		$each = static fn ( string $method, array $values ): array => array_map( array( Cache_Tags::class, $method ), $values );
		switch ( preg_replace( '/^.+_relationships$/', 'post_meta', $group ) ) {
			case 'posts':
				return $each( self::$links_only ? 'post_link' : 'post', self::without_site_wide_posts( $ids ) );
			case 'post_meta':
				return $each( 'post', self::without_site_wide_posts( $ids ) );
			case 'terms':
			case 'term_meta':
				return $each( 'term', $ids );
			case 'users':
				return $each( 'user', $ids );
			case 'userlogins':
			case 'useremail':
			case 'userslugs':
				// A user who was found is then read by id. A user who was not may be added later.
				return array_filter( wp_cache_get_multiple( $keys, $group ), 'is_bool' ) ? array( Cache_Tags::USERS ) : array();
			case 'comment':
			case 'comment_meta':
				$post_of = static fn ( int $id ): int => (int) ( get_comment( $id )->comment_post_ID ?? 0 );
				return $each( 'comments', array_map( $post_of, $ids ) );
			case 'counts':
			case 'calendar':
				return array( Cache_Tags::post_list( Cache_Tags::ANY ) );
			case 'timeinfo':
				return array( Cache_Tags::post_text( Cache_Tags::ANY ) );
			case 'transient':
			case 'site-transient':
				return array_merge( array( Cache_Tags::ALL_CACHED ), $each( 'transient', array_diff( $keys, array( 'doing_cron' ) ) ) );
			case 'site-options':
				$names = preg_grep( '/^notoptions$/', preg_replace( '/^\d+:/', '', $keys ), PREG_GREP_INVERT );
				return array_filter( $each( 'option', $names ) );
			default:
				return self::plugin_cache_tags( $group, $keys );
		}
	}

	/**
	 * A value from an earlier request hides the reads that produced it. A value that this request has set needs a tag only if it
	 * expires, because it may then come from a remote service. Other values are a plugin's notes for one request.
	 */
	private static function plugin_cache_tags( string $group, array $keys ): array {
		if ( ! wp_using_ext_object_cache() || Object_Cache_Proxy::is_core_group( $group ) ) {
			return array();
		}
		$is_stored = static fn ( string $key ): bool => self::$keys[ $group ][ $key ] || ! empty( self::$set_keys[ $group ][ $key ] );
		$stored    = array_filter( $keys, $is_stored );
		$tag       = static fn ( string $key ): string => Cache_Tags::object_cache( $group, $key );
		return $stored ? array_merge( array( Cache_Tags::ALL_CACHED ), array_map( $tag, array_merge( array( '' ), $stored ) ) ) : array();
	}
}
