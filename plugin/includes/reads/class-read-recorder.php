<?php
/**
 * Collects the cache tags of everything that a request of the frontend reads.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Read_Recorder {
	/** In seconds. A page is never refreshed more often than this because of what it read. */
	public const MIN_LIFE = 60;

	private static bool $is_started = false;

	/** @var array<string, true> The tags of the current scope. */
	private static array $tags = array();

	/** @var array<string, true> The tags of the scopes that have ended. */
	private static array $earlier_tags = array();

	/** @var string[] What WordPress and the plugins read while they loaded, which is the same for every URL. */
	private static array $boot_tags = array();

	/** While the frontend's own query runs: how many hooks were running when it began. */
	private static ?int $own_query_depth = null;

	/** The early loader may already have called this. */
	public static function start(): void {
		if ( self::$is_started ) {
			return;
		}
		self::$is_started = true;
		Option_Reads::start();
		Object_Cache_Reads::start();
		Query_Reads::start();
		Sql_Reads::start();
		add_action( 'wp_loaded', array( self::class, 'after_boot' ), PHP_INT_MAX, 0 );
		add_action( 'wp', static fn () => self::$own_query_depth = null, PHP_INT_MIN, 0 );
	}

	public static function after_boot(): void {
		self::$boot_tags       = self::tags();
		self::$own_query_depth = 0;
	}

	public static function add( string ...$tags ): void {
		foreach ( $tags as $tag ) {
			self::$tags[ $tag ] = true;
		}
	}

	/**
	 * Runs a query that the frontend has asked for. The frontend knows its conditions, and gives it more precise tags.
	 *
	 * @return mixed
	 */
	public static function own_query( callable $query ) {
		$previous              = self::$own_query_depth;
		self::$own_query_depth = count( $GLOBALS['wp_current_filter'] );
		$result                = $query();
		self::$own_query_depth = $previous;
		return $result;
	}

	/**
	 * Whether a query is the frontend's own. A query that a plugin's hook makes during that query is not.
	 *
	 * @param bool $from_hook Whether the caller is a hook that the query in question has fired.
	 */
	public static function is_own_query( bool $from_hook ): bool {
		return count( $GLOBALS['wp_current_filter'] ) - (int) $from_hook === self::$own_query_depth;
	}

	/**
	 * Runs a callback in a scope of its own. What it reads is not added to the current scope.
	 *
	 * @return array The callback's result, and the tags of what it read.
	 */
	public static function isolate( callable $callback ): array {
		self::collect();
		$outer               = self::$tags;
		self::$tags          = array();
		$result              = $callback();
		$inner               = self::tags();
		self::$earlier_tags += self::$tags;
		self::$tags          = $outer;
		return array( $result, $inner );
	}

	/**
	 * Serializes a record that the frontend caches by itself, and adds the tags of that record's own reads.
	 *
	 * @param string[] $lookup_tags What was read to find the object. The posts among these are left out.
	 */
	public static function record( callable $serialize, object $object, array $lookup_tags = array() ): array {
		list( $record, $tags ) = self::isolate( static fn (): array => $serialize( $object ) );
		$tags                  = array_merge( $tags, array_filter( $lookup_tags, array( Cache_Tags::class, 'is_storage' ) ) );
		return $record + array( 'cacheTags' => Site_Wide_Cache_Tags::omit( $tags ) );
	}

	/** Forgets the posts, terms and users of the visited page, for data that is not part of that page. */
	public static function forget_page(): void {
		$kept       = array_filter( self::tags(), array( Cache_Tags::class, 'is_storage' ) );
		self::$tags = array_fill_keys( array_merge( self::$boot_tags, $kept ), true );
	}

	/** @return string[] */
	public static function boot_tags(): array {
		return self::$boot_tags;
	}

	/** @return string[] The tags of the current scope. */
	public static function tags(): array {
		self::collect();
		return array_keys( self::$tags );
	}

	/** The seconds for which the response stays fresh without a purge, or null if there is no limit. */
	public static function life(): ?int {
		$names = array_merge( self::tags(), array_keys( self::$earlier_tags ), Object_Cache_Reads::meta_keys() );
		// The transients that are read while plugins load hold lists of files and the like, and nothing that a page shows.
		$shown = array_diff( $names, self::$boot_tags );
		$lives = array_filter( array( Frequent_Write_Damper::life_of( $names ), Transient_Expiry::life_of( $shown ) ), 'is_int' );
		if ( ! Object_Cache_Reads::is_working() ) {
			$lives[] = self::MIN_LIFE;
		}
		return $lives ? max( self::MIN_LIFE, min( $lives ) ) : null;
	}

	private static function collect(): void {
		self::add( ...Option_Reads::take_tags(), ...Query_Reads::take_tags(), ...Object_Cache_Reads::take_tags() );
	}
}
