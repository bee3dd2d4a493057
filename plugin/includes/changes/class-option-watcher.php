<?php
/**
 * Records changes to options and transients.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Option_Watcher {
	/** Keys that WordPress itself writes into theme mods and widget settings, without any edit. */
	private const IGNORED_KEYS = array( 'custom_css_post_id', '_multiwidget' );

	/** @var array<string, string> By site and name: a digest of the option's value before this request's unreported writes. */
	private static array $originals = array();

	public static function register(): void {
		Safe_Hooks::add_watcher( 'updated_option', array( self::class, 'record' ), 10, 3 );
		Safe_Hooks::add_watcher( 'added_option', static fn ( $name, $value ) => self::record( $name, null, $value ), 10, 2 );
		Safe_Hooks::add_watcher( 'delete_option', static fn ( $name ) => self::record( $name, get_option( $name, null ), null ) );
		Safe_Hooks::add_watcher( 'upgrader_process_complete', array( Webhook_Dispatcher::class, 'purge_all' ), 10, 0 );
		if ( is_multisite() ) {
			foreach ( array( 'add', 'update', 'delete' ) as $event ) {
				Safe_Hooks::add_watcher( "{$event}_site_option", static fn ( $name ) => self::record( $name, null, uniqid() ) );
			}
		}
		if ( wp_using_ext_object_cache() ) {
			// WordPress 6.8 renamed these hooks.
			$set = version_compare( $GLOBALS['wp_version'], '6.8-alpha', '<' ) ? 'setted' : 'set';
			foreach ( array( 'transient', 'site_transient' ) as $kind ) {
				Safe_Hooks::add_watcher( "{$set}_$kind", array( self::class, 'after_transient_set' ), 10, 3 );
				Safe_Hooks::add_watcher( "deleted_$kind", array( self::class, 'after_transient_delete' ) );
			}
		}
	}

	/**
	 * @param mixed $name
	 * @param mixed $old   Null if the option did not exist.
	 * @param mixed $value Null if the option is being deleted.
	 */
	public static function record( $name, $old, $value ): void {
		$tag = Cache_Tags::option( (string) $name );
		if ( ! $tag || ! Webhook_Dispatcher::needs_details() || self::is_unchanged( (string) $name, $old, $value ) ) {
			return;
		}
		if ( 0 !== strpos( $tag, 'transient:' ) && Wildcard_List::matches( self::watched_options(), (string) $name ) ) {
			Webhook_Dispatcher::purge_all( $tag );
			return;
		}

		// WordPress refreshes some options by emptying them and then writing the same value again.
		$writes      = Webhook_Dispatcher::writes();
		$key         = get_current_blog_id() . " $name";
		$is_restored = ( self::$originals[ $key ] ?? null ) === self::digest( $value );
		if ( ! $writes->has( $tag ) ) {
			self::$originals[ $key ] = self::digest( $old );
		} elseif ( $is_restored && ! Unfinished_Request_Checkpoint::may_be_delivered() ) {
			$writes->remove( $tag );
			return;
		}
		// An admin screen's scripts save its state among the plugin's settings, with no action by the editor.
		$is_incidental = is_array( $old ) && is_array( $value ) && Request_Classifier::is_plugin_script();
		$writes->add( $tag, array( $tag ), null, $is_incidental );
	}

	/**
	 * @param mixed $name
	 * @param mixed $value
	 * @param mixed $seconds
	 */
	public static function after_transient_set( $name, $value, $seconds ): void {
		$tag = Cache_Tags::option( "_transient_$name" );
		if ( $tag && Transient_Expiry::store_transient( $tag, $value, (int) $seconds ) ) {
			Webhook_Dispatcher::writes()->add( $tag, array( $tag ) );
		}
	}

	/** @param mixed $name */
	public static function after_transient_delete( $name ): void {
		$tag = Cache_Tags::option( "_transient_$name" );
		if ( $tag ) {
			Transient_Expiry::forget( $tag );
			Webhook_Dispatcher::writes()->add( $tag, array( $tag ) );
		}
	}

	/**
	 * @param mixed $old
	 * @param mixed $value
	 */
	private static function is_unchanged( string $name, $old, $value ): bool {
		// WordPress creates these options, empty, when it first reads them.
		$missing = preg_match( '/^(?:widget|theme_mods)_/', $name ) ? array() : null;
		return self::digest( $old ?? $missing ) === self::digest( $value ?? $missing );
	}

	/** @param mixed $value */
	private static function digest( $value ): string {
		$stored = is_array( $value ) ? array_diff_key( $value, array_flip( self::IGNORED_KEYS ) ) : $value;
		return md5( serialize( is_scalar( $stored ) ? (string) $stored : $stored ) );
	}

	private static function watched_options(): array {
		/** Filters the options whose every change purges everything, even if no page was seen to read them. */
		return (array) apply_filters( 'wp_node_watched_options', (array) apply_filters( 'wp_node_options', array() ) );
	}
}
