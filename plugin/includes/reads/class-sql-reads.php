<?php
/**
 * Records the tables that are read with SQL.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Sql_Reads {
	/** WordPress's own code whose reads are recorded by id, or through the hooks of its query classes. */
	private const OBSERVED_CALLER = '/::|prime_|meta|option|^get_page_by_path$/';

	public static function start(): void {
		add_filter( 'query', array( self::class, 'record' ), PHP_INT_MAX );
	}

	/**
	 * @param mixed $sql
	 * @return mixed
	 */
	public static function record( $sql = '' ) {
		if ( ! is_string( $sql ) || ! in_array( Sql_Statement::verb( $sql ), array( 'SELECT', 'WITH' ), true ) ) {
			return $sql;
		}
		// Half of a page's queries are for one option, and need no closer look.
		if ( preg_match( "/^SELECT option_value FROM \\w+options WHERE option_name = '([\\w-]+)'(?: LIMIT 1)?$/D", $sql, $match ) ) {
			Option_Reads::record( $match[1] );
			return $sql;
		}
		$caller = Call_Site::of_query();
		// A plugin may use WordPress's meta functions for a table of its own.
		$is_plugin_meta = 'update_meta_cache' === $caller->function && ! preg_match( '/^SELECT (?:post|term|comment|user)_id,/', $sql );
		$is_observed    = $caller->is_core() && preg_match( self::OBSERVED_CALLER, $caller->function ) && ! $is_plugin_meta;
		if ( $is_observed || $caller->is_this_plugin() ) {
			return $sql;
		}
		if ( 'attachment_url_to_postid' === $caller->function ) {
			Read_Recorder::add( Cache_Tags::post_list( 'attachment' ) );
			return $sql;
		}
		$statement = new Sql_Statement( $sql );
		Read_Recorder::add( ...self::tags_of_plugin_tables( $statement ) );
		if ( ! $caller->is_core() || ! Read_Recorder::is_own_query( true ) ) {
			foreach ( array_filter( $statement->tables() ) as $kind ) {
				$tags = self::tags_of_named_rows( $statement, $kind ) ?: self::tags_of_all_rows( $kind, $caller->is_core() );
				Read_Recorder::add( ...$tags );
			}
		}
		return $sql;
	}

	/** @return string[] */
	public static function tags_of_plugin_tables( Sql_Statement $statement ): array {
		return array_map( array( Cache_Tags::class, 'table' ), array_keys( $statement->tables(), '', true ) );
	}

	/**
	 * The tags of a read that may touch any row of one of WordPress's tables.
	 *
	 * @param bool $is_core WordPress's own functions only list and count published posts. They do not read their text.
	 * @return string[]
	 */
	public static function tags_of_all_rows( string $kind, bool $is_core ): array {
		$lists = array( Cache_Tags::post_list( Cache_Tags::ANY ) );
		$posts = $is_core ? $lists : self::tags_of_post_type( Cache_Tags::ANY );
		$tags  = array(
			'posts'              => $posts,
			'postmeta'           => $posts,
			'terms'              => array( Cache_Tags::terms( Cache_Tags::ANY ), Cache_Tags::term_counts( Cache_Tags::ANY ) ),
			'term_relationships' => $is_core ? array( Cache_Tags::term_counts( Cache_Tags::ANY ) ) : $lists,
			'comments'           => array( Cache_Tags::comments() ),
			'users'              => array( Cache_Tags::USERS ),
			'options'            => array( Cache_Tags::ANY_CHANGE ),
		);
		return $tags[ $kind ] ?? array();
	}

	/** Empty unless the statement names its options, its posts or their types. */
	private static function tags_of_named_rows( Sql_Statement $statement, string $kind ): array {
		if ( 'options' === $kind ) {
			return array_map(
				static fn ( string $name ): string => Cache_Tags::option( $name ) ?? Cache_Tags::SITE,
				$statement->values_of( 'option_name' )
			);
		}
		if ( 'posts' !== $kind && 'postmeta' !== $kind ) {
			return array();
		}
		$ids = $statement->has_join() ? array() : $statement->values_of( 'posts' === $kind ? 'ID' : 'post_id' );
		return array_map( array( Cache_Tags::class, 'post' ), array_map( 'intval', $ids ) )
			?: array_merge( array(), ...array_map( array( self::class, 'tags_of_post_type' ), $statement->values_of( 'post_type' ) ) );
	}

	private static function tags_of_post_type( string $type ): array {
		return array( Cache_Tags::post_text( $type ), Cache_Tags::hidden_posts( $type ) );
	}
}
