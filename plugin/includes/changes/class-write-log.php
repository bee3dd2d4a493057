<?php
/**
 * Collects the writes of one request.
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

	/** @return array[] By name: the `tags`, the `reports` and the `kind` of each write. */
	public function entries(): array {
		$request = Request_Classifier::current();
		$entries = array();
		foreach ( $this->writes as $name => $write ) {
			$may_follow       = Request_Classifier::VISITOR === $request
				? 0 === strpos( $name, 'table:' )
				: Request_Classifier::VIEW !== $request;
			$entries[ $name ] = $write + array( 'kind' => $write['side_effect'] && $may_follow ? self::SIDE_EFFECT : $request );
		}
		return $entries;
	}

	/** Moves the writes into the request's set of changes. */
	public function flush( Change_Set $changes ): void {
		// A report may add writes of its own. So may a plugin that counts every query, which must not make this endless.
		for ( $pass = 0; $pass < 2 && $this->writes; $pass++ ) {
			$entries      = $this->entries();
			$this->writes = array();
			Write_Reporter::report( $changes, $entries );
		}
	}

	/** Whether the write that is being reported follows from a save, or is housekeeping at the end of the request. */
	public static function is_side_effect(): bool {
		// The Customizer saves its settings from a hook of its own post. The last hook is the one that reports this write.
		$hooks = did_action( 'customize_save' ) ? array() : array_slice( $GLOBALS['wp_current_filter'], 0, -1 );
		return preg_grep( self::SAVE_HOOK, $hooks ) || did_action( 'shutdown' );
	}
}
