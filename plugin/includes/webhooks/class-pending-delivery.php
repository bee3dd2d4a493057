<?php
/**
 * One delivery that has not succeeded yet, kept in a row of the options table.
 *
 * @package WP_Node
 */

namespace WP_Node;

use TypeError;

/** Rows are read without the options API, whose caches hide what concurrent requests have written. */
final class Pending_Delivery {
	private const PREFIX    = 'wp_node_pending_';
	private const VERSION   = 1;
	private const MAX_BYTES = 256 * 1024;

	/** Seconds until the next attempt. The delay doubles with each failure. */
	private const FIRST_RETRY_DELAY = 5;
	private const MAX_RETRY_DELAY   = 300;

	public Change_Set $changes;

	/** When the oldest of the changes was made. */
	public float $since;

	public int $attempts;

	public int $due;

	private string $name;

	private function __construct( string $name, Change_Set $changes, float $since, int $attempts, int $due ) {
		$this->name     = $name;
		$this->changes  = $changes;
		$this->since    = $since;
		$this->attempts = $attempts;
		$this->due      = $due;
	}

	/** Writes a new row. Returns null if the insert fails. */
	public static function create( Change_Set $changes, float $since, int $attempts ): ?self {
		$due = time() + (int) min( self::FIRST_RETRY_DELAY * 2 ** max( 0, $attempts - 1 ), self::MAX_RETRY_DELAY );
		return self::insert( $changes, compact( 'since', 'attempts', 'due' ) );
	}

	/** Writes a row for a request that is still running. Other requests leave it alone until it is due. */
	public static function create_checkpoint( Change_Set $changes, int $due ): ?self {
		list( $since, $attempts, $held ) = array( microtime( true ), 0, true );
		return self::insert( $changes, compact( 'since', 'attempts', 'due', 'held' ) );
	}

	/**
	 * Adds changes to a row that is delivered at the end of the current minute.
	 *
	 * @return bool Whether they are stored.
	 */
	public static function defer( Change_Set $changes ): bool {
		$minute = intdiv( time(), MINUTE_IN_SECONDS );
		// The margin lets every request of this minute finish before the row is read.
		$due = ( $minute + 1 ) * MINUTE_IN_SECONDS + self::FIRST_RETRY_DELAY;
		$add = static function ( array $stored ) use ( $changes, $due ): array {
			$all = $stored ? Change_Set::from_array( $stored['changes'] ) : new Change_Set();
			$all->merge( $changes );
			list( $since, $attempts, $held ) = array( time(), 0, true );
			return array_replace( $stored ?: compact( 'since', 'attempts', 'due', 'held' ), array( 'changes' => $all->to_array() ) );
		};
		return Json_Option::update( self::PREFIX . "minute_$minute", $add );
	}

	/** @return self[] Oldest first. */
	public static function all(): array {
		global $wpdb;

		$like    = $wpdb->esc_like( self::PREFIX ) . '%';
		$query   = $wpdb->prepare( "SELECT option_name, option_value FROM $wpdb->options WHERE option_name LIKE %s", $like );
		$pending = array_filter( array_map( array( self::class, 'from_row' ), (array) $wpdb->get_results( $query ) ) );
		usort( $pending, static fn ( self $a, self $b ): int => $a->since <=> $b->since );
		return $pending;
	}

	/** Returns false if another request deleted the row first. */
	public function delete(): bool {
		global $wpdb;

		return (bool) $wpdb->delete( $wpdb->options, array( 'option_name' => $this->name ) );
	}

	private static function insert( Change_Set $changes, array $fields ): ?self {
		global $wpdb;

		if ( strlen( (string) wp_json_encode( $changes->to_array() ) ) > self::MAX_BYTES ) {
			$changes = Change_Set::everything();
		}
		$name = self::PREFIX . bin2hex( random_bytes( 12 ) );
		$row  = array(
			'option_name'  => $name,
			'option_value' => wp_json_encode( array( 'version' => self::VERSION ) + $fields + array( 'changes' => $changes->to_array() ) ),
			'autoload'     => 'no',
		);
		$done = $wpdb->insert( $wpdb->options, $row );
		return $done ? new self( $name, $changes, $fields['since'], $fields['attempts'], $fields['due'] ) : null;
	}

	/**
	 * A row that is damaged or has an unknown format still means that something changed, so it purges everything.
	 * Null for a row that is held until it is due.
	 */
	private static function from_row( object $row ): ?self {
		$value      = json_decode( $row->option_value, true );
		$unreadable = new self( $row->option_name, Change_Set::everything(), microtime( true ), 0, 0 );
		if ( self::VERSION !== ( $value['version'] ?? null ) ) {
			return $unreadable;
		}
		if ( ! empty( $value['held'] ) && ( $value['due'] ?? 0 ) > time() ) {
			return null;
		}
		try {
			$changes = Change_Set::from_array( $value['changes'] ?? null );
			return new self( $row->option_name, $changes, $value['since'] ?? null, $value['attempts'] ?? null, $value['due'] ?? null );
		} catch ( TypeError $error ) {
			return $unreadable;
		}
	}
}
