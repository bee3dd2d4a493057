<?php
/**
 * Records the lists of posts, terms, comments and users that are read.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Comment_Query;
use WP_Query;
use WP_Term_Query;

/** Query objects are observed through hooks, because a query that WordPress has cached runs no SQL. */
final class Query_Reads {
	/** A list in one of these orders stays the same when a post is reworded. */
	private const ORDERS_WITHOUT_TEXT = '/^(?:\s*(?:post_)?(?:date|title|ID|name|parent|author|type|menu_order|none|rand|\w+__in))*\s*$/';

	/** @var array[] Each query that has no tags yet, whether it is the frontend's own, and a copy of it from before it ran. */
	private static array $queries = array();

	public static function start(): void {
		foreach ( array( 'pre_get_posts', 'pre_get_terms', 'pre_get_comments', 'pre_get_users' ) as $hook ) {
			add_action( $hook, array( self::class, 'record' ), PHP_INT_MIN );
		}
	}

	/** @param mixed $query */
	public static function record( $query = null ): void {
		if ( is_object( $query ) ) {
			// A query object that is used again has lost its earlier results, so any post of their type may have been among them.
			list( , $was_own, $earlier ) = self::$queries[ spl_object_id( $query ) ] ?? array( null, true, null );
			if ( ! $was_own ) {
				$types = $earlier instanceof WP_Query ? wp_parse_list( $earlier->get( 'post_type' ) ?: Cache_Tags::ANY ) : array();
				Read_Recorder::add( ...self::tags_of( $earlier ), ...array_map( array( Cache_Tags::class, 'post_text' ), $types ) );
			}
			self::$queries[ spl_object_id( $query ) ] = array( $query, Read_Recorder::is_own_query( true ), clone $query );
		}
	}

	/** For a response from which the frontend cannot tell the main query's conditions. */
	public static function record_main_query(): void {
		if ( did_action( 'wp' ) ) {
			self::$queries['main'] = array( $GLOBALS['wp_the_query'], false );
		}
	}

	/** Records a function that caches its result until a group's `last_changed` key changes, such as wp_get_archives(). */
	public static function record_cached_list( string $group ): void {
		if ( Read_Recorder::is_own_query( false ) ) {
			return;
		}
		$caller = Call_Site::of_cache_read();
		if ( 'get_page_by_path' === $caller->function ) {
			$slugs = array_filter( explode( '/', (string) $caller->args[0] ), 'strlen' );
			Read_Recorder::add( ...array_map( array( self::class, 'slug_tag' ), $slugs ) );
		} elseif ( $caller->is_core() ? false === strpos( $caller->function, '::' ) : wp_using_ext_object_cache() ) {
			Read_Recorder::add( ...Sql_Reads::tags_of_all_rows( 'comment' === $group ? 'comments' : $group, $caller->is_core() ) );
		}
	}

	/** @return string[] The tags of the queries since the last call. */
	public static function take_tags(): array {
		$tags = array();
		while ( self::$queries ) {
			list( $query, $is_own ) = array_pop( self::$queries );
			$tags[]                 = $is_own ? array() : self::tags_of( $query );
			// Filters can join a plugin's table.
			if ( is_string( $query->request ?? null ) && self::may_name_plugin_table( $query->request ) ) {
				$tags[] = Sql_Reads::tags_of_plugin_tables( new Sql_Statement( $query->request ) );
			}
		}
		return array_merge( ...$tags );
	}

	private static function may_name_plugin_table( string $sql ): bool {
		global $wpdb;

		$core = "(?:$wpdb->posts|$wpdb->postmeta|$wpdb->terms|$wpdb->term_taxonomy|$wpdb->term_relationships|$wpdb->comments)";
		return (bool) preg_match( '/(?:FROM|JOIN)\s++(?!' . $core . '\s)/i', $sql );
	}

	private static function tags_of( object $query ): array {
		if ( $query instanceof WP_Query ) {
			return self::post_tags( $query );
		}
		if ( $query instanceof WP_Term_Query ) {
			return self::term_tags( (array) $query->query_vars );
		}
		if ( $query instanceof WP_Comment_Query ) {
			return array( Cache_Tags::comments( (int) ( $query->query_vars['post_id'] ?? 0 ) ) );
		}
		$counts_posts = ! empty( $query->query_vars['has_published_posts'] ) || 'post_count' === ( $query->query_vars['orderby'] ?? '' );
		return $counts_posts ? array( Cache_Tags::USERS, Cache_Tags::post_list( Cache_Tags::ANY ) ) : array( Cache_Tags::USERS );
	}

	private static function post_tags( WP_Query $query ): array {
		$found = array_map( static fn ( $post ): int => (int) ( $post->ID ?? $post ), (array) $query->posts );
		$named = array_filter( wp_parse_id_list( $query->get( 'p' ) ?: $query->get( 'page_id' ) ?: $query->get( 'post__in' ) ) );
		$ids   = Object_Cache_Reads::without_site_wide_posts( array_merge( $found, $named ) );
		$tags  = array_map( array( Cache_Tags::class, 'post' ), $ids );
		if ( $named ) {
			return $tags;
		}

		$slugs    = array_filter( (array) ( $query->get( 'name' ) ?: $query->get( 'post_name__in' ) ), 'is_string' );
		$slugs    = array_filter( $slugs, 'strlen' );
		$parent   = is_numeric( $query->get( 'post_parent' ) ) ? (int) $query->get( 'post_parent' ) : null;
		$statuses = wp_parse_list( $query->get( 'post_status' ) );
		$types    = (array) ( $query->get( 'post_type' ) ?: ( $query->is_tax || $query->is_search ? Cache_Tags::ANY : 'post' ) );
		foreach ( array_filter( $types, 'is_string' ) as $type ) {
			if ( ! $slugs ) {
				$tags[] = Cache_Tags::post_list( $type, Cache_Tags::ANY === $type ? null : $parent );
			}
			if ( self::depends_on_text( $query ) ) {
				$tags[] = Cache_Tags::post_text( $type );
			}
			$has_pages = Cache_Tags::ANY === $type || is_post_type_viewable( $type );
			if ( ! $has_pages || array_diff( $statuses, array( 'publish', 'inherit' ) ) ) {
				$tags[] = Cache_Tags::hidden_posts( $type );
			}
		}
		return array_merge( $tags, array_map( array( self::class, 'slug_tag' ), $slugs ) );
	}

	private static function depends_on_text( WP_Query $query ): bool {
		$order = $query->get( 'orderby' );
		return '' !== (string) $query->get( 's' )
			|| ! preg_match( self::ORDERS_WITHOUT_TEXT, is_array( $order ) ? implode( ' ', array_keys( $order ) ) : (string) $order )
			|| preg_match( '/post_(?:modified|content|excerpt)|comment_count/', (string) strstr( (string) $query->request, 'WHERE' ) );
	}

	/** The terms that a query finds are read by id. These tags are for the terms that it may find later. */
	private static function term_tags( array $vars ): array {
		$taxonomies = array_filter( (array) ( $vars['taxonomy'] ?? array() ), 'is_string' ) ?: array( Cache_Tags::ANY );
		$objects    = wp_parse_id_list( $vars['object_ids'] ?? array() );
		if ( $objects ) {
			return array_map( array( Cache_Tags::class, 'post' ), $objects );
		}
		$is_lookup = ! empty( $vars['slug'] ) || ! empty( $vars['name'] ) || ! empty( $vars['term_taxonomy_id'] );
		$counts    = $is_lookup && empty( $vars['hide_empty'] ) ? array() : $taxonomies;
		return array_merge(
			array_map( array( Cache_Tags::class, 'terms' ), $taxonomies ),
			array_map( array( Cache_Tags::class, 'term_counts' ), $counts )
		);
	}

	private static function slug_tag( string $slug ): string {
		return Cache_Tags::slug( strtolower( rawurlencode( rawurldecode( $slug ) ) ) );
	}
}
