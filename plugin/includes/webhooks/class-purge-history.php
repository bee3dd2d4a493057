<?php
/**
 * Keeps the latest purges and their causes, for the settings page.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Purge_History {
	private const OPTION      = 'wp_node_purge_history';
	private const MAX_ENTRIES = 20;

	/** Call this after the frontend has accepted the changes. */
	public static function add( Change_Set $changes ): void {
		$entry = array(
			'time'    => time(),
			'all'     => $changes->is_all(),
			'causes'  => $changes->causes(),
			'authors' => $changes->authors(),
		);
		$add   = static fn ( array $stored ): array => array(
			'entries' => array_slice( array_merge( array( $entry ), (array) ( $stored['entries'] ?? array() ) ), 0, self::MAX_ENTRIES ),
		);
		Json_Option::update( self::OPTION, $add );
	}

	/** @return array[] Newest first. */
	public static function entries(): array {
		return (array) ( Json_Option::get( self::OPTION )['entries'] ?? array() );
	}
}
