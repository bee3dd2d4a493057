<?php
/**
 * Records the SQL statements that change plugins’ tables, or that change WordPress’s without its API.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Sql_Watcher {
	private const ROW_VERBS   = array( 'INSERT', 'REPLACE', 'UPDATE', 'DELETE' );
	private const TABLE_VERBS = array( 'TRUNCATE', 'DROP', 'RENAME', 'LOAD' );

	/** WordPress's own writes fire hooks, which say more than their SQL. These functions fire none that is watched. */
	private const CORE_WITHOUT_HOOKS = array( 'set_post_type', 'wp_media_attach_action' );

	/** The latest statement, and the names that only it has written. They are forgotten if it changes no row. */
	private static ?array $latest = null;

	public static function register(): void {
		add_filter( 'query', array( self::class, 'before_query' ), PHP_INT_MAX );
	}

	/**
	 * @param mixed $sql
	 * @return mixed
	 */
	public static function before_query( $sql = '' ) {
		self::check_latest();
		$verb = is_string( $sql ) ? Sql_Statement::verb( $sql ) : '';
		if ( in_array( $verb, self::ROW_VERBS, true ) || in_array( $verb, self::TABLE_VERBS, true ) ) {
			$caller = Call_Site::of_query();
			if ( ! $caller->is_this_plugin() ) {
				self::record( $sql, $verb, $caller->is_core() && ! in_array( $caller->function, self::CORE_WITHOUT_HOOKS, true ) );
			}
		}
		return $sql;
	}

	/** $wpdb has no hook after a query, but it keeps the result until the next one. */
	public static function check_latest(): void {
		global $wpdb;

		$latest       = self::$latest;
		self::$latest = null;
		if ( $latest && $wpdb->last_query === $latest['sql'] && ! $wpdb->rows_affected ) {
			array_map( array( $latest['log'], 'remove' ), $latest['names'] );
		}
	}

	/** @param bool $fires_hooks Whether a change to WordPress's own tables is reported by other watchers. */
	private static function record( string $sql, string $verb, bool $fires_hooks ): void {
		$log   = Webhook_Dispatcher::writes();
		$names = array();
		$add   = static function () use ( $sql, $fires_hooks, $log, &$names ): void {
			$writes = Webhook_Dispatcher::needs_details() ? self::writes_of( new Sql_Statement( $sql ), $fires_hooks ) : array();
			foreach ( $writes as $name => $tags ) {
				$names[] = $log->has( $name ) ? '' : $name;
				$log->add( $name, $tags );
			}
		};
		Safe_Hooks::watch( $add );
		self::$latest = in_array( $verb, self::ROW_VERBS, true ) ? compact( 'sql', 'log', 'names' ) : null;
	}

	/** @return array<string, string[]> The tags of the statement's writes, by name. */
	private static function writes_of( Sql_Statement $statement, bool $fires_hooks ): array {
		$writes = array();
		foreach ( $statement->written_tables() as $table => $kind ) {
			$name = Cache_Tags::table( $table );
			if ( ! $kind ) {
				$writes[ $name ] = array( $name );
			} elseif ( ! $fires_hooks ) {
				$known   = 'options' === $kind ? self::option_writes( $statement ) : self::post_writes( $statement, $kind );
				$writes += $known ?? array( $name => array( Cache_Tags::SITE ) );
			}
		}
		return $writes;
	}

	/** Null if it is unknown which options the statement changes. */
	private static function option_writes( Sql_Statement $statement ): ?array {
		$names = self::affected( $statement, 'option_name' );
		if ( null !== $names ) {
			$tags = array_filter( array_map( array( Cache_Tags::class, 'option' ), $names ) );
			return array_combine( $tags, array_chunk( $tags, 1 ) );
		}
		// Only expired transients are found by their timeouts, and their pages have expired with them.
		if ( $statement->has_join() && $statement->mentions( 'timeout' ) ) {
			return array();
		}
		return $statement->mentions( 'transient' ) ? array( Cache_Tags::transient( '*' ) => array( Cache_Tags::SITE ) ) : null;
	}

	/** Null if the table is not about posts, or if it is unknown which posts the statement changes. */
	private static function post_writes( Sql_Statement $statement, string $kind ): ?array {
		if ( ( 'posts' !== $kind && 'postmeta' !== $kind ) || $statement->has_join() ) {
			return null;
		}
		$ids = self::affected( $statement, 'posts' === $kind ? 'ID' : 'post_id' );
		if ( null !== $ids ) {
			$key = $statement->values_of( 'meta_key' )[0] ?? '';
			foreach ( array_map( 'intval', $ids ) as $id ) {
				'posts' === $kind ? self::record_post( $id ) : Meta_Watcher::record( 'post', $id, $key );
			}
			return array();
		}
		$types = $statement->values_of( 'post_type' );
		$tags  = array_map( array( Cache_Tags::class, 'hidden_posts' ), $types );
		return $types && ! array_filter( $types, 'is_post_type_viewable' ) ? array( $tags[0] => $tags ) : null;
	}

	/** @return string[]|null A column's values in the rows that the statement will change. Null if they are unknown or too many. */
	private static function affected( Sql_Statement $statement, string $column ): ?array {
		global $wpdb;

		$values = $statement->values_of( $column );
		if ( ! $values ) {
			$query  = $statement->select_affected( $column, Change_Set::MAX_ENTRIES + 1 );
			$values = $query ? $wpdb->get_col( $query ) : null;
			$values = $wpdb->last_error ? null : $values;
		}
		return null !== $values && count( $values ) <= Change_Set::MAX_ENTRIES ? array_unique( $values ) : null;
	}

	/** The statement may change any column, and the plugin may leave the old row in this request's object cache. */
	private static function record_post( int $id ): void {
		$report = static function () use ( $id ): void {
			wp_cache_delete( $id, 'posts' );
			Post_Watcher::record_meta( $id );
		};
		$tags   = array( Cache_Tags::post( $id ), Cache_Tags::post_link( $id ) );
		$type   = (string) get_post_type( $id );
		if ( is_post_type_viewable( $type ) ) {
			array_push( $tags, Cache_Tags::SITE_STRUCTURE, Cache_Tags::post_list( $type ), Cache_Tags::counted_lists( $type ) );
		}
		Webhook_Dispatcher::writes()->add( $tags[0], $tags, $report );
	}
}
