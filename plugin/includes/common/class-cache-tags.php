<?php
/**
 * The cache tags under which reads and writes are reported.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** The tags of posts, terms, users and comments must match those in the frontend's src/invalidation/cache-tags.ts. */
final class Cache_Tags {
	/** Every cache entry has this tag. */
	public const SITE = 'site';

	/** An entry whose reads are unknown. */
	public const ANY_CHANGE = 'anything';

	/** A 404, or another entry that any title or URL may affect. */
	public const SITE_STRUCTURE = 'outline';

	/** A list of users. */
	public const USERS = 'users';

	/** An entry that read any transient or value from a persistent object cache. */
	public const ALL_CACHED = 'cache:*';

	/** In place of a post type or a taxonomy, this stands for all of them. */
	public const ANY = 'any';

	/** WordPress's own bookkeeping, this plugin's options, and sticky posts, which are reported post by post. */
	private const IGNORED_OPTION =
		'/^(?:(?:cron|_transient_doing_cron|can_compress_scripts|sticky_posts)$|wp_node_|(?:_site)?_transient_timeout_)/';

	private const MAX_KEY_BYTES = 60;

	public static function post( int $id ): string {
		return "post:$id";
	}

	/** An entry that shows only the post's title or URL. */
	public static function post_link( int $id ): string {
		return "label:$id";
	}

	public static function slug( string $slug ): string {
		return "slug:$slug";
	}

	/** A list of published posts: all those of a type, or the children of one post. */
	public static function post_list( string $type, ?int $parent = null ): string {
		return "list:$type:" . ( null === $parent ? 'all' : self::post( $parent ) );
	}

	/** A list of the type that has a total or an offset. */
	public static function counted_lists( string $type ): string {
		return "partial:$type";
	}

	/** An entry that any change to a published post of the type may affect. */
	public static function post_text( string $type ): string {
		return "text:$type";
	}

	/** An entry that any change to an unpublished post of the type may affect, or to any post of a type without pages. */
	public static function hidden_posts( string $type ): string {
		return "hidden:$type";
	}

	public static function term( int $id ): string {
		return "term:$id";
	}

	public static function terms( string $taxonomy ): string {
		return "terms:$taxonomy";
	}

	public static function term_counts( string $taxonomy ): string {
		return "counts:$taxonomy";
	}

	public static function user( int $id ): string {
		return "user:$id";
	}

	/** Without a key, all of the user's meta. */
	public static function user_meta( int $id, string $key = '' ): string {
		return "user-meta:$id:" . self::shorten( $key );
	}

	/** Without a post, the comments of all posts. */
	public static function comments( int $post = 0 ): string {
		return 'comments:' . ( $post ?: 'all' );
	}

	/** Null for an option that is not observed. */
	public static function option( string $name ): ?string {
		if ( preg_match( self::IGNORED_OPTION, $name ) || self::is_term_hierarchy( $name ) ) {
			return null;
		}
		$is_transient = preg_match( '/^(?:_site)?_transient_(.+)/s', $name, $match );
		return $is_transient ? self::transient( $match[1] ) : 'option:' . self::shorten( $name );
	}

	public static function transient( string $name ): string {
		return 'transient:' . self::shorten( $name );
	}

	public static function table( string $name ): string {
		return "table:$name";
	}

	/** A plugin's entry in a persistent object cache. Without a key, its whole group. */
	public static function object_cache( string $group, string $key = '' ): string {
		return 'cache:' . self::shorten( ( $group ?: 'default' ) . ":$key" );
	}

	/** Not a tag: the name under which frequent writes to one meta key are counted, whichever objects they go to. */
	public static function meta_key( string $meta_type, string $key ): string {
		return "meta:$meta_type:" . self::shorten( $key );
	}

	/** Whether a tag names a setting or a plugin's storage, and not a post, term, user or comment. */
	public static function is_storage( string $tag ): bool {
		return (bool) preg_match( '/^(?:option|transient|table|cache):/', $tag );
	}

	/** Whether a tag names a copy of other data. */
	public static function is_cache( string $tag ): bool {
		return (bool) preg_match( '/^(?:transient|cache):/', $tag );
	}

	/** WordPress derives this option from the terms, whose changes are reported. */
	private static function is_term_hierarchy( string $option ): bool {
		return '_children' === substr( $option, -9 ) && taxonomy_exists( substr( $option, 0, -9 ) );
	}

	/** Names may be long, or binary. */
	private static function shorten( string $key ): string {
		return strlen( $key ) > self::MAX_KEY_BYTES || preg_match( '/[^ -~]/', $key ) ? md5( $key ) : $key;
	}
}
