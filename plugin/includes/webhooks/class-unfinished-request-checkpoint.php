<?php
/**
 * Stores a request’s changes while it runs, in case it never reaches its shutdown hooks.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A command that is killed runs no more code. Its checkpoint then becomes due, and any later request delivers it. */
final class Unfinished_Request_Checkpoint {
	private const DUE_SECONDS = 20;

	/** After this many updates the checkpoint covers the whole site, so that a large import does not pay for each change. */
	private const MAX_UPDATES = 8;

	/** Nobody waits for a command or for cron. */
	private const MAX_BACKGROUND_UPDATES = 60;

	/** @var array[] By site id: the `row`, the `changes` in it, and the number of `updates`. */
	private static array $sites = array();

	private static ?int $first_due = null;

	public static function update( Change_Set $changes, Write_Log $writes ): void {
		$site    = self::$sites[ get_current_blog_id() ] ?? null;
		$updates = $site['updates'] ?? 0;
		$limit   = wp_doing_cron() || Request_Classifier::is_command() ? self::MAX_BACKGROUND_UPDATES : self::MAX_UPDATES;
		$copy    = self::copy( $changes, $writes, $updates >= $limit );
		// Another request may deliver a row that is almost due before this change reaches the database.
		$is_covered = $site && $site['changes'] === $copy->to_array() && $site['row']->due > time() + self::DUE_SECONDS / 4;
		if ( $is_covered || $copy->is_empty() ) {
			return;
		}

		Wpdb_State::preserve_insert_id( static fn () => self::replace( $copy, $updates + 1 ) );
	}

	private static function replace( Change_Set $changes, int $updates ): void {
		$row = Pending_Delivery::create_checkpoint( $changes, time() + self::DUE_SECONDS );
		if ( $row ) {
			self::remove();
			self::$first_due ??= $row->due;

			self::$sites[ get_current_blog_id() ] = compact( 'row', 'updates' ) + array( 'changes' => $changes->to_array() );
		}
	}

	private static function copy( Change_Set $changes, Write_Log $writes, bool $is_coarse ): Change_Set {
		$kind = Request_Classifier::current();
		$copy = clone $changes;
		if ( $is_coarse && ( Request_Classifier::EDIT === $kind || $changes->count() > 0 ) ) {
			$copy->add_all();
		} elseif ( $is_coarse ) {
			$copy->add_writes( Change_Set::PURGE_OR_EXPIRE, array( Cache_Tags::SITE ) );
		} elseif ( Request_Classifier::EDIT === $kind || wp_doing_cron() ) {
			// Other requests are short, and write little but bookkeeping.
			Write_Reporter::copy( $copy, $writes->entries() );
		}
		return $copy;
	}

	/** Whether the request has run for so long that the frontend may have seen its unfinished state. */
	public static function may_be_delivered(): bool {
		return null !== self::$first_due && self::$first_due <= time();
	}

	/** Deletes the current site's checkpoint. */
	public static function remove(): void {
		if ( isset( self::$sites[ get_current_blog_id() ] ) ) {
			self::$sites[ get_current_blog_id() ]['row']->delete();
			unset( self::$sites[ get_current_blog_id() ] );
		}
	}
}
