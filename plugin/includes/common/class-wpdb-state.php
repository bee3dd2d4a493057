<?php
/**
 * Lets this plugin query the database in the middle of another plugin’s work.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A watcher may run just before another plugin's query, or between that query and the plugin's look at its result. */
final class Wpdb_State {
	/** Runs a callback with a copy of $wpdb, so that the real one keeps its results, its error and its flags. */
	public static function preserve( callable $callback ): void {
		$real = $GLOBALS['wpdb'];
		$copy = clone $real;
		// Each query frees the result of the one before.
		$copy->result = null;
		$copy->suppress_errors();
		$GLOBALS['wpdb'] = $copy;
		try {
			$callback();
		} finally {
			$GLOBALS['wpdb'] = $real;
		}
	}

	/** Runs a callback that inserts a row, and then gives MySQL's LAST_INSERT_ID() its earlier value. */
	public static function preserve_insert_id( callable $callback ): void {
		global $wpdb;

		$id = $wpdb->dbh instanceof \mysqli ? $wpdb->get_var( 'SELECT LAST_INSERT_ID()' ) : null;
		$callback();
		if ( null !== $id ) {
			$wpdb->query( 'SELECT LAST_INSERT_ID(' . (int) $id . ')' );
		}
	}
}
