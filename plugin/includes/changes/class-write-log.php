<?php
/**
 * Collects the writes of one request, and decides what each of them purges.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** Published posts, terms and users are reported by their own watchers. This log is for all other data. */
final class Write_Log {
	/** A write that a plugin makes because a post, term, comment or user was saved. */
	public const SIDE_EFFECT = 'side_effect';

	/** WordPress's hooks that fire when an object is saved or deleted, and when a user logs in or out. */
	private const SAVE_HOOK = '/^(?:(?:save|edit|trashed|(?:before_|after_)?deleted?|wp_(?:after_)?insert)_(?:post|attachment|comment|term)'
		. '|(?:add|edit)_attachment|post_updated|transition_|clean_\w+_cache|(?:added|updated|deleted)_\w+_meta|set_object_terms'
		. '|(?:created|edited|saved)_|rest_(?:after_)?insert_|profile_update|wp_log(?:in|out)$)/';

	private const MAX_NAMES = 500;

	/** @var array[] By name: its `tags`, its `reports`, and whether each write to it was a `side_effect`. */
	private array $writes = array();

	/**
	 * @param string        $name          What was written. Frequent writes are counted under this name.
	 * @param string[]      $tags          The cache tags of the write.
	 * @param callable|null $report        Records a change to a published object, unless the write turns out to be bookkeeping.
	 * @param bool          $is_incidental Whether to treat the write as a side effect, whichever hook is running.
	 */
	public function add( string $name, array $tags, ?callable $report = null, bool $is_incidental = false ): void {
		/** Filters the names of writes that purge nothing, such as "option:last_run" or "table:wp_log". A final * matches any ending. */
		if ( Wildcard_List::matches( (array) apply_filters( 'wp_node_ignored_writes', array() ), $name ) ) {
			return;
		}
		if ( count( $this->writes ) >= self::MAX_NAMES && ! isset( $this->writes[ $name ] ) ) {
			list( $name, $tags, $report ) = array( Cache_Tags::SITE, array( Cache_Tags::SITE ), null );
		}
		$write                 = &$this->writes[ $name ];
		$write['side_effect']  = ( $write['side_effect'] ?? true ) && ( $is_incidental || self::is_side_effect() );
		$write['tags']       ??= array();
		$write['reports']    ??= array();
		foreach ( $tags as $tag ) {
			$write['tags'][ $tag ] = $tag;
		}
		if ( $report ) {
			$write['reports'][ $tags[0] ] = $report;
		}
	}

	public function has( string $name ): bool {
		return isset( $this->writes[ $name ] );
	}

	/** Forgets a name whose writes have cancelled each other out. */
	public function remove( string $name ): void {
		unset( $this->writes[ $name ] );
	}

	public function is_empty(): bool {
		return ! $this->writes;
	}

	/** Adds every write to a set, and damps none, for a request that may not reach its end. */
	public function copy_to( Change_Set $changes, string $request_kind ): void {
		foreach ( $this->writes as $name => $write ) {
			$is_site_wide = Site_Wide_Cache_Tags::has_legacy_frontend() || array_intersect_key( $write['tags'], Site_Wide_Cache_Tags::load() );
			$action       = self::action_for( $name, self::kind_of( $write, $request_kind ) );
			$changes->add_writes( $action, $is_site_wide && Cache_Tags::is_storage( $name ) ? array( Cache_Tags::SITE ) : $write['tags'] );
		}
	}

	/** Moves the writes into the request's set of changes. */
	public function flush( Change_Set $changes ): void {
		$request = Request_Classifier::current();
		// A report may add writes of its own.
		while ( $this->writes ) {
			$is_kept      = static fn ( string $name ): bool => Request_Classifier::VIEW !== $request || ! self::is_filled_on_view( $name );
			$writes       = array_filter( $this->writes, $is_kept, ARRAY_FILTER_USE_KEY );
			$this->writes = array();
			if ( $writes ) {
				$kinds = array_map( static fn ( array $write ): string => self::kind_of( $write, $request ), $writes );
				self::report( $changes, $writes, $kinds );
			}
		}
	}

	/** @param string[] $kinds The kind of each write, by name. */
	private static function report( Change_Set $changes, array $writes, array $kinds ): void {
		$site_wide = Site_Wide_Cache_Tags::load( true );
		if ( Site_Wide_Cache_Tags::has_legacy_frontend() ) {
			Old_Frontend_Release_Adapter::report_writes( $writes, $kinds );
		}
		if ( ! $site_wide ) {
			return;
		}
		foreach ( Frequent_Write_Damper::count( $kinds, $changes->count() > 0 ) as $name => $becomes_damped ) {
			$action = self::action_for( $name, $kinds[ $name ] );
			$tags   = $writes[ $name ]['tags'];
			if ( Request_Classifier::VIEW !== $kinds[ $name ] ) {
				$changes->add_cause( $name );
				array_map( 'call_user_func', $writes[ $name ]['reports'] );
			}
			$changes->add_writes( $action, array_intersect_key( $tags, $site_wide ) ? array( Cache_Tags::SITE ) : $tags );
			if ( 'option:rewrite_rules' === $name ) {
				$changes->add_writes( Change_Set::PURGE, array( Cache_Tags::SITE_STRUCTURE ) );
			}
			$is_edited_setting = Change_Set::PURGE === $action && Cache_Tags::is_storage( $name );
			if ( $is_edited_setting ) {
				$changes->add_writes( $action, array( Cache_Tags::ANY_CHANGE ) );
			}
			// Cached pages do not say which meta keys they read, nor what plugins read before the recording began.
			$is_unobserved = $is_edited_setting && ! Mu_Plugin_Installer::is_installed();
			if ( $is_unobserved || ( $becomes_damped && preg_match( '/^meta:(?!user:)/', $name ) ) ) {
				$changes->add_writes( Change_Set::EXPIRE_SOON, array( Cache_Tags::SITE ) );
			}
		}
	}

	/** A view fills caches. The frontend's visit is often a page's first view, which also fills plugins' indexes. */
	private static function is_filled_on_view( string $name ): bool {
		return self::is_cache( $name ) || ( Visit::is_active() && 0 !== strpos( $name, 'option:' ) );
	}

	private static function is_cache( string $name ): bool {
		return (bool) preg_match( '/^(?:transient|cache):/', $name );
	}

	private static function kind_of( array $write, string $request_kind ): string {
		return $write['side_effect'] && Request_Classifier::VIEW !== $request_kind ? self::SIDE_EFFECT : $request_kind;
	}

	private static function action_for( string $name, string $kind ): string {
		if ( Request_Classifier::VIEW === $kind ) {
			return Change_Set::EXPIRE_SOON;
		}
		// Such a table is an index of the saved object, and the object's own tags purge the pages that show it.
		if ( self::SIDE_EFFECT === $kind && 0 === strpos( $name, 'table:' ) ) {
			return Change_Set::PURGE_OR_EXPIRE_SOON;
		}
		return Request_Classifier::EDIT === $kind && ! self::is_cache( $name ) ? Change_Set::PURGE : Change_Set::PURGE_OR_EXPIRE;
	}

	/** Whether the write that is being reported follows from a save, or is housekeeping at the end of the request. */
	public static function is_side_effect(): bool {
		// The Customizer saves its settings from a hook of its own post. The last hook is the one that reports this write.
		$hooks = did_action( 'customize_save' ) ? array() : array_slice( $GLOBALS['wp_current_filter'], 0, -1 );
		return preg_grep( self::SAVE_HOOK, $hooks ) || did_action( 'shutdown' );
	}
}
