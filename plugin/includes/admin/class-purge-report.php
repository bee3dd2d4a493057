<?php
/**
 * Prints the recent purges and the damped names on the settings page.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Purge_Report {
	public static function render(): void {
		printf( '<h2>%s</h2>', esc_html__( 'Recent purges', 'wp-node' ) );
		$headings = array( __( 'When', 'wp-node' ), __( 'Pages', 'wp-node' ), __( 'Cause', 'wp-node' ), __( 'By', 'wp-node' ) );
		self::table( $headings, array_map( array( self::class, 'purge_row' ), Purge_History::entries() ) );

		$damped = Frequent_Write_Damper::damped();
		$help   = __( 'These change too often to purge for. Pages that read them are refreshed regularly instead.', 'wp-node' );
		printf( '<h2>%s</h2><p>%s</p>', esc_html__( 'Data that keeps changing', 'wp-node' ), esc_html( $help ) );
		$row = static fn ( string $name, int $life ): array => array( $name, human_time_diff( 1, 1 + $life ) );
		self::table(
			array( __( 'Name', 'wp-node' ), __( 'Refreshed after', 'wp-node' ) ),
			array_map( $row, array_keys( $damped ), $damped )
		);
	}

	private static function purge_row( array $entry ): array {
		return array(
			/* translators: %s: a length of time. */
			sprintf( __( '%s ago', 'wp-node' ), human_time_diff( $entry['time'] ) ),
			$entry['all'] ? __( 'All', 'wp-node' ) : __( 'Those that read it', 'wp-node' ),
			implode( ', ', array_map( array( self::class, 'describe' ), $entry['causes'] ) ),
			implode( ', ', $entry['authors'] ),
		);
	}

	private static function describe( string $cause ): string {
		$post = preg_match( '/^post:(\d+)$/', $cause, $match ) ? get_post( (int) $match[1] ) : null;
		return $post && '' !== $post->post_title ? "$cause ($post->post_title)" : $cause;
	}

	/** @param string[][] $rows */
	private static function table( array $headings, array $rows ): void {
		if ( ! $rows ) {
			printf( '<p>%s</p>', esc_html__( 'None.', 'wp-node' ) );
			return;
		}
		$row = static fn ( array $cells, string $tag = 'td' ): string =>
			"<tr><$tag>" . implode( "</$tag><$tag>", array_map( 'esc_html', $cells ) ) . "</$tag></tr>";
		printf(
			'<table class="widefat striped"><thead>%s</thead><tbody>%s</tbody></table>',
			$row( $headings, 'th' ),
			implode( '', array_map( $row, $rows ) )
		);
	}
}
