<?php
/**
 * One delivery that has not succeeded yet, kept in a row of the options table.
 *
 * @package WP_Node
 */

namespace WP_Node;

use TypeError;

/** A row is written once, and read without the options API, whose caches hide what concurrent requests have written. */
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
		global $wpdb;

		if ( strlen( (string) wp_json_encode( $changes->to_array() ) ) > self::MAX_BYTES ) {
			$changes = Change_Set::everything();
		}
		$due   = time() + (int) min( self::FIRST_RETRY_DELAY * 2 ** max( 0, $attempts - 1 ), self::MAX_RETRY_DELAY );
		$name  = self::PREFIX . bin2hex( random_bytes( 12 ) );
		$value = array( 'version' => self::VERSION ) + compact( 'since', 'attempts', 'due' ) + array( 'changes' => $changes->to_array() );
		$row   = array(
			'option_name'  => $name,
			'option_value' => wp_json_encode( $value ),
			'autoload'     => 'no',
		);
		return $wpdb->insert( $wpdb->options, $row ) ? new self( $name, $changes, $since, $attempts, $due ) : null;
	}

	/** @return self[] Oldest first. */
	public static function all(): array {
		global $wpdb;

		$like    = $wpdb->esc_like( self::PREFIX ) . '%';
		$query   = $wpdb->prepare( "SELECT option_name, option_value FROM $wpdb->options WHERE option_name LIKE %s", $like );
		$pending = array_map( array( self::class, 'from_row' ), (array) $wpdb->get_results( $query ) );
		usort( $pending, static fn ( self $a, self $b ): int => $a->since <=> $b->since );
		return $pending;
	}

	/** Returns false if another request deleted the row first. */
	public function delete(): bool {
		global $wpdb;

		return (bool) $wpdb->delete( $wpdb->options, array( 'option_name' => $this->name ) );
	}

	/** A row that is damaged or has an unknown format still means that something changed, so it purges everything. */
	private static function from_row( object $row ): self {
		$value      = json_decode( $row->option_value, true );
		$unreadable = new self( $row->option_name, Change_Set::everything(), microtime( true ), 0, 0 );
		if ( self::VERSION !== ( $value['version'] ?? null ) ) {
			return $unreadable;
		}
		try {
			$changes = Change_Set::from_array( $value['changes'] ?? null );
			return new self( $row->option_name, $changes, $value['since'] ?? null, $value['attempts'] ?? null, $value['due'] ?? null );
		} catch ( TypeError $error ) {
			return $unreadable;
		}
	}
}
