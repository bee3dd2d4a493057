<?php
/**
 * Finds out whether a visible field or setting uses an image.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** An attachment has the status of the post that it was first uploaded to, which may be a draft. */
final class Attachment_Usage {
	private const FIELD_TYPES = array( 'image', 'file', 'gallery' );
	private const MAX_ROWS    = 20;

	public static function is_used( int $id ): bool {
		if ( in_array( $id, array( (int) get_theme_mod( 'custom_logo' ), (int) get_option( 'site_icon' ) ), true ) ) {
			return true;
		}
		return function_exists( 'acf_get_field' ) && ( self::is_in_meta( $id ) || self::is_in_options( $id ) );
	}

	/** Beside each value, ACF stores the field's key under the same name with an underscore before it. */
	private static function is_in_meta( int $id ): bool {
		global $wpdb;

		foreach ( array( 'post', 'term', 'user' ) as $type ) {
			$table = _get_meta_table( $type );
			$query = "SELECT {$type}_id AS id, meta_key FROM $table WHERE " . self::condition( 'meta_value', $id );
			foreach ( $wpdb->get_results( $query ) as $row ) {
				$owner    = 'post' === $type ? get_post( (int) $row->id ) : null;
				$is_shown = 'post' !== $type || ( $owner && Value_Encoder::is_published( $owner ) );
				if ( $is_shown && self::is_image_field( get_metadata( $type, (int) $row->id, "_$row->meta_key", true ) ) ) {
					return true;
				}
			}
		}
		return false;
	}

	private static function is_in_options( int $id ): bool {
		global $wpdb;

		$names = $wpdb->get_col( "SELECT option_name FROM $wpdb->options WHERE " . self::condition( 'option_value', $id ) );
		return (bool) array_filter( $names, static fn ( string $name ): bool => self::is_image_field( get_option( "_$name" ) ) );
	}

	/** A gallery is stored as a serialized list of ids. */
	private static function condition( string $column, int $id ): string {
		return "$column = '$id' OR $column LIKE 'a:%\"$id\"%' OR $column LIKE 'a:%;i:$id;%' LIMIT " . self::MAX_ROWS;
	}

	/** @param mixed $key */
	private static function is_image_field( $key ): bool {
		$field = is_string( $key ) && 0 === strpos( $key, 'field_' ) ? acf_get_field( $key ) : null;
		return in_array( $field['type'] ?? '', self::FIELD_TYPES, true );
	}
}
