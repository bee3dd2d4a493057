<?php
/**
 * Records the SQL statements that change plugins’ tables, or that change WordPress’s without its API.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Sql_Watcher {
	private const ROW_VERBS   = array( 'INSERT', 'REPLACE', 'UPDATE', 'DELETE' );
	private const TABLE_VERBS = array( 'TRUNCATE', 'DROP' );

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
			// WordPress's own writes fire hooks, which say more than their SQL. Only its links have none that are watched.
			if ( ! $caller->is_this_plugin() && ( ! $caller->is_core() || preg_match( '/^wp_\w+_link$/', $caller->function ) ) ) {
				self::record( $sql, $verb );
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

	private static function record( string $sql, string $verb ): void {
		if ( ! Webhook_Dispatcher::needs_details() ) {
			return;
		}
		$log   = Webhook_Dispatcher::writes();
		$names = array();
		$add   = static function () use ( $sql, $log, &$names ): void {
			foreach ( self::writes_of( new Sql_Statement( $sql ) ) as $name => $tags ) {
				$names[] = $log->has( $name ) ? '' : $name;
				$log->add( $name, $tags );
			}
		};
		Safe_Hooks::watch( $add );
		self::$latest = in_array( $verb, self::ROW_VERBS, true ) ? compact( 'sql', 'log', 'names' ) : null;
	}

	/** @return array<string, string[]> The tags of the statement's writes, by name. */
	private static function writes_of( Sql_Statement $statement ): array {
		$writes = array();
		foreach ( $statement->written_tables() as $table => $kind ) {
			$name    = Cache_Tags::table( $table );
			$known   = $kind ? self::writes_to_core_table( $statement, $kind ) : array( $name => array( $name ) );
			$writes += $known ?? array( $name => array( Cache_Tags::SITE ) );
		}
		return $writes;
	}

	/** Null if the statement does not say which rows it changes. */
	private static function writes_to_core_table( Sql_Statement $statement, string $kind ): ?array {
		if ( 'options' === $kind ) {
			$names = $statement->values_of( 'option_name' );
			$tags  = array_filter( array_map( array( Cache_Tags::class, 'option' ), $names ) );
			// Deleting transients by a pattern is housekeeping: a page expires with the transients that it read.
			return $names || $statement->mentions( 'transient' ) ? array_combine( $tags, array_chunk( $tags, 1 ) ) : null;
		}
		$is_post = ( 'posts' === $kind || 'postmeta' === $kind ) && ! $statement->has_join();
		$ids     = $is_post ? array_map( 'intval', $statement->values_of( 'posts' === $kind ? 'ID' : 'post_id' ) ) : array();
		if ( $ids && count( $ids ) <= Change_Set::MAX_ENTRIES ) {
			$key = $statement->values_of( 'meta_key' )[0] ?? '';
			foreach ( $ids as $id ) {
				'posts' === $kind ? self::record_post( $id ) : Meta_Watcher::record( 'post', $id, $key );
			}
			return array();
		}
		$types = $is_post ? $statement->values_of( 'post_type' ) : array();
		if ( $types && ! array_filter( $types, 'is_post_type_viewable' ) ) {
			$tags = array_map( array( Cache_Tags::class, 'hidden_posts' ), $types );
			return array( $tags[0] => $tags );
		}
		return null;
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
