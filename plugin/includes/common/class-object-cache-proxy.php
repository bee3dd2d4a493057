<?php
/**
 * Stands in for the global object cache, and reports how it is used.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** get_post() and its like fire no hook, but they all look in the object cache first. */
final class Object_Cache_Proxy {
	/** @var array<string, array> The keys that `on_read` has got, by group. A page reads the same few keys many times. */
	public array $reported = array();

	/** @var callable|null Gets the group and the key of each read, and whether it found a value. */
	public $on_read = null;

	/** @var callable|null Gets the real cache, and the name and arguments of each other call, before the call is made. */
	public $on_call = null;

	private object $real_cache;

	private function __construct( object $real_cache ) {
		$this->real_cache = $real_cache;
	}

	/** Null if the site has turned the proxy off. */
	public static function install(): ?self {
		global $wp_object_cache;

		if ( ! is_object( $wp_object_cache ) || ( defined( 'WP_NODE_WRAP_OBJECT_CACHE' ) && ! WP_NODE_WRAP_OBJECT_CACHE ) ) {
			return null;
		}
		if ( ! $wp_object_cache instanceof self ) {
			$wp_object_cache = new self( $wp_object_cache );
		}
		return $wp_object_cache;
	}

	public function uninstall(): void {
		if ( ( $GLOBALS['wp_object_cache'] ?? null ) === $this ) {
			$GLOBALS['wp_object_cache'] = $this->real_cache;
		}
	}

	/**
	 * @param int|string $key
	 * @param mixed      $group
	 * @param mixed      $force
	 * @param mixed      $found
	 * @return mixed
	 */
	public function get( $key, $group = 'default', $force = false, &$found = null ) {
		// Options are most of all reads, and have a filter of their own.
		if ( 'options' === $group ) {
			return $this->real_cache->get( $key, $group, $force, $found );
		}
		$value = $this->real_cache->get( $key, $group, $force, $found );
		if ( $this->on_read && \is_scalar( $key ) && ! isset( $this->reported[ $group ][ (string) $key ] ) ) {
			// The caller matters for this key, so each of its reads is reported.
			$this->reported[ $group ][ (string) $key ] = 'last_changed' === $key ? null : true;
			( $this->on_read )( (string) $group, (string) $key, false !== $value );
		}
		return $value;
	}

	/** @return mixed */
	public function __call( string $method, array $args ) {
		if ( $this->on_call ) {
			( $this->on_call )( $this->real_cache, $method, $args );
		}
		// is_callable() accepts any method of the proxy, so a plugin may call one that the real cache lacks.
		$exists = method_exists( $this->real_cache, $method ) || method_exists( $this->real_cache, '__call' );
		return $exists ? $this->real_cache->$method( ...$args ) : null;
	}

	/** @return mixed */
	public function __get( string $name ) {
		return $this->real_cache->$name;
	}

	/** @param mixed $value */
	public function __set( string $name, $value ): void {
		$this->real_cache->$name = $value;
	}

	public function __isset( string $name ): bool {
		return isset( $this->real_cache->$name );
	}

	/** Whether WordPress itself keeps this group. Changes to its data are seen through WordPress's hooks. */
	public static function is_core_group( string $group ): bool {
		return (bool) preg_match(
			'/^(?:posts|terms|comment|users|user(?:logins|email|slugs)|(?:post|term|comment|user|blog)_meta|.+_relationships|.+-queries'
			. '|(?:site-)?(?:options|transient)|counts|timeinfo|calendar|themes|theme_json|plugins|translation_files|image_editor'
			. '|sites|networks|(?:site|blog)-(?:details|lookup|id-cache)|wp-node)$/',
			$group
		);
	}
}
