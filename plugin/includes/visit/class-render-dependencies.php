<?php
/**
 * Tracks which posts and lists a piece of markup depends on.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Query;

/** Blocks, shortcodes and widgets can show other posts. The frontend needs to know which, to give the markup its cache tags. */
final class Render_Dependencies {
	/** Filters that run only when something is being listed. */
	private const LIST_FILTERS = array(
		'getarchives_where',
		'get_calendar',
		'get_previous_post_where',
		'get_next_post_where',
		'get_pages',
		'the_comments',
		'wp_list_categories',
		'wp_dropdown_cats',
		'tag_cloud_sort',
		'wp_nav_menu',
		'render_block_core/navigation',
		'render_block_core/terms-query',
	);

	/** Runs `$render`. Returns its markup, the ids of the posts that it read, and whether it printed any list. */
	public static function track( callable $render ): array {
		$queries = array();
		$ids     = array();
		$lists   = false;
		$hooks   = array(
			'pre_get_posts'     => static function ( WP_Query $query ) use ( &$queries ): void {
				$queries[] = $query;
			},
			'render_block_data' => static function ( array $block ) use ( &$ids ): array {
				$ids[] = (int) ( $block['attrs']['ref'] ?? 0 );
				return $block;
			},
		) + array_fill_keys(
			self::LIST_FILTERS,
			static function ( $value ) use ( &$lists ) {
				$lists = true;
				return $value;
			}
		);

		array_map( 'add_filter', array_keys( $hooks ), $hooks );
		$html = (string) $render();
		array_map( 'remove_filter', array_keys( $hooks ), $hooks );

		foreach ( $queries as $query ) {
			// WordPress looks up its own templates and styles with queries too.
			if ( preg_grep( '/^(wp_|oembed_cache$)/', (array) $query->get( 'post_type' ) ) ) {
				continue;
			}
			$lists = $lists || ! $query->get( 'post__in' );
			$found = array_map( static fn ( $post ): int => (int) ( $post->ID ?? $post ), (array) $query->posts );
			$ids   = array_merge( $ids, $found, wp_parse_id_list( $query->get( 'post__in' ) ) );
		}
		return array(
			'html'  => $html,
			'posts' => array_values( array_unique( array_filter( $ids ) ) ),
			'lists' => $lists,
		);
	}
}
