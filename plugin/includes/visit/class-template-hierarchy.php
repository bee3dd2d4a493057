<?php
/**
 * The template hierarchy of the main query.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Template_Hierarchy {
	/** The template type for each conditional tag, in the order of WordPress's template loader. */
	private const TEMPLATES = array(
		'404'               => '404',
		'search'            => 'search',
		'front_page'        => 'front_page',
		'home'              => 'home',
		'privacy_policy'    => 'privacy_policy',
		'post_type_archive' => 'post_type_archive',
		'tax'               => 'taxonomy',
		'attachment'        => 'attachment',
		'single'            => 'single',
		'page'              => 'page',
		'singular'          => 'singular',
		'category'          => 'category',
		'tag'               => 'tag',
		'author'            => 'author',
		'date'              => 'date',
		'archive'           => 'archive',
	);

	/** @var string[][] File names, keyed by the template types that applied. */
	private static array $cache = array();

	/** @return string[] Every candidate file name, whether or not the PHP theme has the file. */
	public static function files(): array {
		$is_true = static fn ( string $condition ): bool => call_user_func( "is_$condition" );
		$kinds   = array_filter( self::TEMPLATES, $is_true, ARRAY_FILTER_USE_KEY );
		return self::$cache[ implode( ' ', $kinds ) ] ??= self::collect( $kinds );
	}

	private static function collect( array $kinds ): array {
		global $_wp_current_template_content, $_wp_current_template_id;
		// Looking up a block template also makes it the current one, so these globals are restored afterwards.
		$current = array( $_wp_current_template_content, $_wp_current_template_id );
		$files   = array();
		$collect = static function ( $candidates ) use ( &$files ) {
			$files = array_merge( $files, array_filter( (array) $candidates, 'is_string' ) );
			return $candidates;
		};
		foreach ( $kinds as $kind ) {
			add_filter( str_replace( '_', '', $kind ) . '_template_hierarchy', $collect, PHP_INT_MAX );
			add_filter( 'archive_template_hierarchy', $collect, PHP_INT_MAX );
			call_user_func( "get_{$kind}_template" );
		}
		list( $_wp_current_template_content, $_wp_current_template_id ) = $current;
		return array_values( array_unique( array_merge( $files, array( 'index.php' ) ) ) );
	}
}
