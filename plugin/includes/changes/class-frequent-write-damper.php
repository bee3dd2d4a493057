<?php
/**
 * Stops reporting a name that keeps changing, and gives its readers a short life instead.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Frequent_Write_Damper {
	private const OPTION = 'wp_node_frequent_writes';

	/** By kind of write: how many requests in how many seconds damp a name, and the seconds for which its readers then stay fresh. */
	private const LIMITS = array(
		Request_Classifier::EDIT     => array( 10, 60, 60 ),
		Write_Log::SIDE_EFFECT => array( 10, 60, 60 ),
		Request_Classifier::JOB      => array( 5, 600, 60 ),
		Request_Classifier::VIEW     => array( 3, 600, 300 ),
	);

	/** A name stays damped for at most this many seconds after its last write. */
	private const DAMPED_SECONDS = 600;

	private const MAX_COUNTERS = 200;

	/**
	 * Counts one request's writes.
	 *
	 * @param string[] $kinds          The kind of each write, by name.
	 * @param bool     $saves_content  Whether the request has also changed a published post, a term or a user.
	 * @return array<string, bool> The names that must be reported, and for each whether it is damped from now on.
	 */
	public static function count( array $kinds, bool $saves_content ): array {
		$to_report = array();
		$count     = static function ( array $stored ) use ( $kinds, $saves_content, &$to_report ): array {
			$counters  = self::current( $stored );
			$to_report = array();
			foreach ( $kinds as $name => $kind ) {
				$key = "$kind $name";
				// Some bookkeeping happens in every request, and so also in one that saves a post.
				$is_bookkeeping = ! empty( $counters[ Request_Classifier::VIEW . " $name" ]['damped'] );
				if ( $saves_content && $is_bookkeeping && Request_Classifier::JOB !== $kind ) {
					continue;
				}
				$was_damped = ! empty( $counters[ $key ]['damped'] );
				if ( isset( $counters[ $key ] ) || count( $counters ) < self::MAX_COUNTERS ) {
					$counters[ $key ] = self::increment( $counters[ $key ] ?? null, $kind );
				}
				if ( ! $was_damped ) {
					$to_report[ $name ] = ! empty( $counters[ $key ]['damped'] );
				}
			}
			return array( 'counters' => $counters );
		};
		return Json_Option::update( self::OPTION, $count ) ? $to_report : array_fill_keys( array_keys( $kinds ), false );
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
