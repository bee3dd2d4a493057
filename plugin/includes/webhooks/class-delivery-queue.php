<?php
/**
 * Stores changes, and retries their delivery until the frontend accepts them.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A row is deleted only after it is delivered or copied to another row. A race or a crash can repeat a purge, but never lose one. */
final class Delivery_Queue {
	public const CRON_HOOK = 'wp_node_retry';

	public static function add( Change_Set $changes ): void {
		Pending_Delivery::create( $changes, microtime( true ), 0 );
	}

	/** Sends all pending changes as one delivery. With `$force`, does so even if no retry is due. */
	public static function deliver( bool $force, float $deadline ): void {
		$rows = Pending_Delivery::all();
		if ( ! $rows || ( ! $force && min( array_column( $rows, 'due' ) ) > time() ) ) {
			return;
		}

		// The merged row is not due yet, which keeps other requests from making the same attempt.
		$attempt = Pending_Delivery::create( self::merge( $rows ), $rows[0]->since, max( array_column( $rows, 'attempts' ) ) + 1 );
		if ( ! $attempt ) {
			return;
		}
		$claimed = array_filter( $rows, static fn ( Pending_Delivery $row ): bool => $row->delete() );
		if ( ! $claimed && ! $force ) {
			$attempt->delete();
			return;
		}

		$result = Delivery_Attempt::send( $attempt->changes->to_body(), $deadline );
		wp_clear_scheduled_hook( self::CRON_HOOK );
		if ( $result->succeeded() ) {
			$attempt->delete();
			if ( $attempt->changes->is_urgent() ) {
				Purge_History::add( $attempt->changes );
			}
			return;
		}
		// The frontend would always reject this body, which would block all later changes. A full purge replaces it.
		if ( $result->was_body_rejected() && Pending_Delivery::create( Change_Set::everything(), $attempt->since, $attempt->attempts ) ) {
			$attempt->delete();
		}
		wp_schedule_single_event( $attempt->due, self::CRON_HOOK );
	}

	/** @param Pending_Delivery[] $rows Oldest first. */
	public static function merge( array $rows ): Change_Set {
		$changes = new Change_Set();
		foreach ( $rows as $row ) {
			$changes->merge( $row->changes );
		}
		return $changes;
	}

	public static function clear(): void {
		foreach ( Pending_Delivery::all() as $row ) {
			$row->delete();
		}
		wp_clear_scheduled_hook( self::CRON_HOOK );
	}
}
