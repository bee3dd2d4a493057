<?php
/**
 * Finds the tables that an SQL statement names, and the rows that it is limited to.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** This is not a full parser. Where it cannot tell which rows a statement touches, it says so, and callers assume all rows. */
final class Sql_Statement {
	private const STRING_LITERAL = '/\'(?:[^\'\\\\]++|\\\\.|\'\')*+\'|"(?:[^"\\\\]++|\\\\.|"")*+"/s';

	/** The kind of data in each of WordPress's own tables. */
	private const CORE_TABLES = array(
		'posts'              => 'posts',
		'postmeta'           => 'postmeta',
		'terms'              => 'terms',
		'termmeta'           => 'terms',
		'term_taxonomy'      => 'terms',
		'term_relationships' => 'term_relationships',
		'comments'           => 'comments',
		'commentmeta'        => 'comments',
		'users'              => 'users',
		'usermeta'           => 'users',
		'options'            => 'options',
		'sitemeta'           => 'options',
	);

	/** The statement without backticks, and with each string replaced by `?` and its index in `$strings`. */
	private string $masked;

	/** @var string[] As they were written, with their quotes. */
	private array $strings = array();

	public function __construct( string $sql ) {
		$mask = function ( array $match ): string {
			$this->strings[] = $match[0];
			return '?' . ( count( $this->strings ) - 1 );
		};

		$this->masked = str_replace( '`', '', preg_replace_callback( self::STRING_LITERAL, $mask, $sql ) ?? $sql );
	}

	/** The first keyword of a statement, in upper case. */
	public static function verb( string $sql ): string {
		return preg_match( '~^(?:[\s(]++|/\*.*?\*/|(?:--|#).*?\n)*+(\w+)~s', $sql, $match ) ? strtoupper( $match[1] ) : '';
	}

	/** @return array<string, string> By table name: its kind if it is one of WordPress's own, and otherwise an empty string. */
	public function tables(): array {
		return self::tables_in( $this->masked );
	}

	/** As tables(), without those that a write only reads. */
	public function written_tables(): array {
		return self::tables_in( preg_split( '/\b(?:SET|WHERE|VALUES|SELECT)\b/i', $this->masked, 2 )[0] );
	}

	/** Whether one of the statement's strings contains a text. */
	public function mentions( string $text ): bool {
		return false !== strpos( implode( ' ', $this->strings ), $text );
	}

	private static function tables_in( string $masked ): array {
		global $wpdb;

		// A table after a comma is recognised only by its prefix.
		$prefixed = $wpdb->base_prefix ? '|,\s*+(' . preg_quote( $wpdb->base_prefix, '/' ) . '\w++)(?!\.)' : '';
		$keyword  = 'FROM|JOIN|INTO|TRUNCATE|DROP|RENAME|TO|(?<!KEY\s)UPDATE|INSERT|REPLACE';
		$modifier = '(?:(?:LOW_PRIORITY|DELAYED|IGNORE|INTO|TABLE|IF|EXISTS)\s++)*+';
		preg_match_all( "/\\b(?:$keyword)\\s++$modifier(?:\\w++\\.)?+(\\w++)$prefixed/i", $masked, $matches );

		$tables = array_fill_keys( array_filter( array_merge( $matches[1], $matches[2] ?? array() ) ), '' );
		foreach ( self::CORE_TABLES as $property => $kind ) {
			if ( isset( $tables[ (string) $wpdb->$property ] ) ) {
				$tables[ $wpdb->$property ] = $kind;
			}
		}
		return $tables;
	}

	/**
	 * The values that a column has in every row that the statement touches.
	 *
	 * @return string[] Empty if the statement may touch rows with any value.
	 */
	public function values_of( string $column ): array {
		// Some versions of PCRE search the rest of the text for the other case of a first letter, at every attempt.
		if ( preg_match( '/(*NO_START_OPT)\bINTO\s++\w++\s*+\(([^()]*+)\)\s*+VALUES\b(.*)/is', $this->masked, $insert ) ) {
			$index = array_search( $column, array_map( 'trim', explode( ',', $insert[1] ) ), true );
			preg_match_all( '/\(([^()]*+)\)/', explode( ' ON DUPLICATE ', $insert[2] )[0], $rows );
			return false === $index ? array() : $this->literals(
				array_map( static fn ( string $row ): string => explode( ',', $row )[ $index ] ?? '', $rows[1] )
			);
		}
		// These let a statement reach rows that its condition on the column does not name.
		if ( preg_match( '/\b(?:OR|UNION)\b|\bNOT\s*+\(|\(\s*+SELECT\b/i', $this->masked ) ) {
			return array();
		}
		preg_match_all( "/\\b$column(?:\\s*+=\\s*+([\\w?.]++)|\\s++(?i:IN)\\s*+\\(([^()]*+)\\))/", $this->masked, $matches );
		return $this->literals( explode( ',', implode( ',', array_filter( array_merge( $matches[1], $matches[2] ), 'strlen' ) ) ) );
	}

	/** A query for the rows that an UPDATE or a DELETE of one table will change. Null for any other statement. */
	public function select_affected( string $columns, int $limit ): ?string {
		$parts     = preg_split( '/\bWHERE\b/i', rtrim( $this->masked, "; \t\n" ), 2 );
		$is_simple = preg_match( '/^\s*+(?:UPDATE|DELETE\s++FROM)\s++(\w++)\s*+(?:SET\b|$)/i', $parts[0], $table );
		if ( ! $is_simple || ! isset( $parts[1] ) ) {
			return null;
		}
		$condition = preg_replace( '/\bLIMIT\s++\d++$/i', '', $parts[1] );
		$unmasked  = preg_replace_callback( '/\?(\d++)/', fn ( array $match ): string => $this->strings[ (int) $match[1] ], $condition );
		return "SELECT $columns FROM $table[1] WHERE $unmasked LIMIT $limit";
	}

	/** Whether the statement joins tables, so that a condition on one column does not limit all the rows that it touches. */
	public function has_join(): bool {
		return count( $this->tables() ) > 1 || preg_match( '/(*NO_START_OPT)\bJOIN\b/i', $this->masked );
	}

	/** @return string[] Empty unless every expression is a number or a string. */
	private function literals( array $expressions ): array {
		$values = array();
		foreach ( $expressions as $expression ) {
			if ( ! preg_match( '/^\s*+(\??)(\d++)\s*+$/', $expression, $match ) ) {
				return array();
			}
			$values[] = $match[1] ? stripslashes( substr( $this->strings[ (int) $match[2] ] ?? '', 1, -1 ) ) : $match[2];
		}
		return array_values( array_unique( $values ) );
	}
}
