<?php
/**
 * Keeps the options and tables that every page reads.
 *
 * @package WP_Node
 */

namespace WP_Node;

/**
 * A page reads about 200 options, most of them the same as every other page. They are left out of each page's tags,
 * and a write to one of them is reported for the whole site. The set only grows, because cached pages rely on it.
 */
final class Site_Wide_Cache_Tags {
	private const OPTION   = 'wp_node_site_wide_reads';
	private const MAX_TAGS = 2000;

	/** @var array[] The option's value, by site id. */
	private static array $loaded = array();

	/**
	 * @param bool $reload Whether to see what other requests have added since this one began.
	 * @return array<string, int> The set, as keys. It is empty until a frontend that uses the tags of reads has connected.
	 */
	public static function load( bool $reload = false ): array {
		$site = get_current_blog_id();
		if ( $reload || ! isset( self::$loaded[ $site ] ) ) {
			$stored                = Json_Option::get( self::OPTION );
			self::$loaded[ $site ] = array( 'tags' => array_flip( (array) ( $stored['tags'] ?? array() ) ) ) + $stored;
		}
		return self::$loaded[ $site ]['tags'];
	}

	/** Whether the frontend that connected last may be of release 0.1.0, which does not use the tags of reads. */
	public static function has_legacy_frontend(): bool {
		return ! self::load() || empty( self::$loaded[ get_current_blog_id() ]['in_use'] );
	}

	/**
	 * @param string[] $tags
	 * @return string[] The tags that are not in the set.
	 */
	public static function omit( array $tags ): array {
		return array_keys( array_diff_key( array_flip( $tags ), self::load() ) );
	}

	/**
	 * @param string[] $tags
	 * @param bool     $is_sample Whether these are the reads of a whole page, which stands for every page.
	 */
	public static function add( array $tags, bool $is_sample = false ): void {
		$new    = array_filter( $tags, array( Cache_Tags::class, 'is_storage' ) );
		$fields = array( 'in_use' => true ) + ( $is_sample ? array( 'sampled' => self::fingerprint() ) : array() );
		Json_Option::update(
			self::OPTION,
			static function ( array $stored ) use ( $new, $fields ): array {
				$all = array_unique( array_merge( (array) ( $stored['tags'] ?? array() ), $new ) );
				return array_replace( $stored, $fields, array( 'tags' => array_slice( $all, 0, self::MAX_TAGS ) ) );
			}
		);
		self::$loaded = array();
	}

	/** Notes that a frontend of release 0.1.0 has connected. */
	public static function mark_unused(): void {
		Json_Option::update( self::OPTION, static fn ( array $stored ): array => array_replace( $stored, array( 'in_use' => false ) ) );
	}

	/** Whether no page has been sampled since the plugins or the theme changed. */
	public static function needs_sample(): bool {
		return ( Json_Option::get( self::OPTION )['sampled'] ?? '' ) !== self::fingerprint();
	}

	private static function fingerprint(): string {
		$plugins = array( get_option( 'active_plugins' ), get_site_option( 'active_sitewide_plugins' ) );
		return md5( (string) wp_json_encode( array( $plugins, get_stylesheet(), get_bloginfo( 'version' ) ) ) );
	}
}
