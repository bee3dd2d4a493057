<?php
/**
 * Counts writes, to find the names that change too often to purge for. Their readers get a short life.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Frequent_Write_Damper {
	public const UNDAMPED     = 'undamped';
	public const NEWLY_DAMPED = 'newly damped';
	public const DAMPED       = 'damped';

	private const OPTION = 'wp_node_frequent_writes';

	/** By kind of write: how many requests in how many seconds damp a name, and the seconds for which its readers then stay fresh. */
	private const LIMITS = array(
		Request_Classifier::EDIT    => array( 10, 60, 60 ),
		Write_Log::SIDE_EFFECT      => array( 10, 60, 60 ),
		Request_Classifier::JOB     => array( 5, 600, 60 ),
		Request_Classifier::VISITOR => array( 5, 600, 60 ),
		Request_Classifier::VIEW    => array( 3, 600, 300 ),
	);

	/** A name stays damped for at most this many seconds after its last write. */
	private const DAMPED_SECONDS = 600;

	private const MAX_COUNTERS = 200;

	/**
	 * Counts one request's writes.
	 *
	 * @param string[] $kinds          The kind of each write, by name.
	 * @param bool     $saves_content  Whether the request has also changed a published post, a term or a user.
	 * @return string[] The state of each name, by name. Bookkeeping that a save only repeats is left out.
	 */
	public static function count( array $kinds, bool $saves_content ): array {
		$states = array();
		$count  = static function ( array $stored ) use ( $kinds, $saves_content, &$states ): array {
			$before   = self::current( $stored );
			$counters = $before;
			$states   = array();
			foreach ( $kinds as $name => $kind ) {
				$is_bookkeeping = ! empty( $before[ Request_Classifier::VIEW . " $name" ]['damped'] );
				if ( $saves_content && $is_bookkeeping && Request_Classifier::JOB !== $kind ) {
					continue;
				}
				// Plugins keep a transient for each visitor, so these are counted together.
				$is_per_visitor   = Request_Classifier::VISITOR === $kind && Cache_Tags::is_cache( $name );
				$key              = $is_per_visitor ? "$kind transient:*" : "$kind $name";
				$counters[ $key ] = self::increment( $before[ $key ] ?? null, $kind );
				$state_now        = $counters[ $key ]['damped'] ? self::NEWLY_DAMPED : self::UNDAMPED;
				$states[ $name ]  = empty( $before[ $key ]['damped'] ) ? $state_now : self::DAMPED;
			}
			if ( count( $counters ) > self::MAX_COUNTERS ) {
				uasort( $counters, static fn ( array $a, array $b ): int => $b['count'] <=> $a['count'] ?: $b['until'] <=> $a['until'] );
			}
			return array( 'counters' => array_slice( $counters, 0, self::MAX_COUNTERS ) );
		};
		return Json_Option::update( self::OPTION, $count ) ? $states : array_fill_keys( array_keys( $kinds ), self::UNDAMPED );
	}

	/** @return array<string, int> By damped name, the seconds for which its readers stay fresh. */
	public static function damped(): array {
		$lives = array();
		foreach ( self::current( Json_Option::get( self::OPTION ) ) as $key => $counter ) {
			list( $kind, $name ) = explode( ' ', $key, 2 );
			if ( $counter['damped'] ) {
				$lives[ $name ] = min( $lives[ $name ] ?? PHP_INT_MAX, self::LIMITS[ $kind ][2] );
			}
		}
		ksort( $lives );
		return $lives;
	}

	/**
	 * The seconds for which a response that read these names stays fresh, or null if none of them is damped.
	 *
	 * @param string[] $names
	 */
	public static function life_of( array $names ): ?int {
		$lives = array_intersect_key( self::damped(), array_flip( $names ) );
		return $lives ? min( $lives ) : null;
	}

	private static function current( array $stored ): array {
		$is_current = static fn ( $counter ): bool => ( $counter['until'] ?? 0 ) > time();
		return array_filter( (array) ( $stored['counters'] ?? array() ), $is_current );
	}

	private static function increment( ?array $counter, string $kind ): array {
		list( $limit, $seconds ) = self::LIMITS[ $kind ];
		// A damped counter is renewed only now and then, so that most requests do not write the option.
		if ( ! empty( $counter['damped'] ) && $counter['until'] > time() + self::DAMPED_SECONDS / 2 ) {
			return $counter;
		}
		$count  = ( $counter['count'] ?? 0 ) + 1;
		$damped = $count >= $limit;
		$until  = $damped ? time() + self::DAMPED_SECONDS : $counter['until'] ?? time() + $seconds;
		return compact( 'count', 'damped', 'until' );
	}
}
