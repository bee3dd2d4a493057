<?php
/**
 * Decides what each of a request’s writes does to the frontend’s cache.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** Each write is an entry of a Write_Log, with its `kind`. */
final class Write_Reporter {
	/** @param array[] $writes By name. */
	public static function report( Change_Set $changes, array $writes ): void {
		$writes = array_filter( $writes, array( self::class, 'is_more_than_a_fill' ), ARRAY_FILTER_USE_BOTH );
		if ( ! $writes ) {
			return;
		}
		$has_current_frontend = (bool) Site_Wide_Cache_Tags::load( true );
		if ( Site_Wide_Cache_Tags::has_legacy_frontend() ) {
			Old_Frontend_Release_Adapter::report_writes( $writes );
		}
		$kinds    = array_map( static fn ( array $write ): string => $write['kind'], $writes );
		$deferred = new Change_Set();
		foreach ( $has_current_frontend ? Frequent_Write_Damper::count( $kinds, $changes->count() > 0 ) : array() as $name => $state ) {
			if ( Frequent_Write_Damper::DAMPED !== $state ) {
				self::report_write( $changes, $name, $writes[ $name ], Frequent_Write_Damper::NEWLY_DAMPED === $state );
			} elseif ( Request_Classifier::VIEW !== $kinds[ $name ] ) {
				$deferred->add_cause( $name );
				$deferred->add_writes( Change_Set::EXPIRE, self::tags_of( $writes[ $name ] ) );
			}
		}
		if ( ! $deferred->is_empty() && ! Pending_Delivery::defer( $deferred ) ) {
			$changes->merge( $deferred );
		}
	}

	/**
	 * Adds writes to a set without counting them, for a request that may not reach its end.
	 *
	 * @param array[] $writes By name.
	 */
	public static function copy( Change_Set $changes, array $writes ): void {
		foreach ( $writes as $name => $write ) {
			$is_unknown = Site_Wide_Cache_Tags::has_legacy_frontend() && Cache_Tags::is_storage( $name );
			$tags       = $is_unknown ? array( Cache_Tags::SITE ) : self::tags_of( $write );
			$changes->add_writes( self::action_for( $name, $write['kind'] ), $tags );
		}
	}

	private static function report_write( Change_Set $changes, string $name, array $write, bool $is_newly_damped ): void {
		$action = self::action_for( $name, $write['kind'] );
		if ( Change_Set::EXPIRE_SOON !== $action ) {
			$changes->add_cause( $name );
		}
		if ( Change_Set::EXPIRE_SOON !== $action && Change_Set::EXPIRE !== $action ) {
			array_map( 'call_user_func', $write['reports'] );
		}
		$changes->add_writes( $action, self::tags_of( $write ) );
		if ( 'option:rewrite_rules' === $name ) {
			$changes->add_writes( Change_Set::PURGE, array( Cache_Tags::SITE_STRUCTURE ) );
		}

		$is_edited_setting = Change_Set::PURGE === $action && Cache_Tags::is_storage( $name );
		if ( $is_edited_setting ) {
			$changes->add_writes( $action, array( Cache_Tags::ANY_CHANGE ) );
		}
		// Cached pages do not say which meta keys they read, nor what plugins read before the recording began.
		$is_view_counter = $is_newly_damped && Change_Set::EXPIRE_SOON === $action && preg_match( '/^meta:(?!user:)/', $name );
		if ( $is_view_counter || ( $is_edited_setting && ! Mu_Plugin_Installer::is_installed() ) ) {
			$changes->add_writes( Change_Set::EXPIRE_SOON, array( Cache_Tags::SITE ) );
		}
	}

	private static function tags_of( array $write ): array {
		return array_intersect_key( $write['tags'], Site_Wide_Cache_Tags::load() ) ? array( Cache_Tags::SITE ) : $write['tags'];
	}

	/** A view fills caches. The frontend's visit is often a page's first view, which also fills plugins' indexes. */
	private static function is_more_than_a_fill( array $write, string $name ): bool {
		$is_fill = Cache_Tags::is_cache( $name ) || ( Visit::is_view() && 0 !== strpos( $name, 'option:' ) );
		return Request_Classifier::VIEW !== $write['kind'] || ! $is_fill;
	}

	private static function action_for( string $name, string $kind ): string {
		switch ( $kind ) {
			case Request_Classifier::VIEW:
				return Change_Set::EXPIRE_SOON;
			case Request_Classifier::VISITOR:
				return Change_Set::EXPIRE;
			case Request_Classifier::EDIT:
				return Cache_Tags::is_cache( $name ) ? Change_Set::PURGE_OR_EXPIRE : Change_Set::PURGE;
			case Write_Log::SIDE_EFFECT:
				// Such a table is an index of the saved object, and the object's own tags purge the pages that show it.
				return 0 === strpos( $name, 'table:' ) ? Change_Set::PURGE_OR_EXPIRE_SOON : Change_Set::PURGE_OR_EXPIRE;
			default:
				return Change_Set::PURGE_OR_EXPIRE;
		}
	}
}
