<?php
/**
 * The main query that WordPress has just run, as data.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;
use WP_Post_Type;
use WP_Term;
use WP_User;

final class Page {
	private const FLAGS = array(
		'front_page',
		'home',
		'privacy_policy',
		'singular',
		'single',
		'page',
		'attachment',
		'archive',
		'post_type_archive',
		'category',
		'tag',
		'tax',
		'author',
		'date',
		'year',
		'month',
		'day',
		'search',
		'paged',
		'404',
	);

	/** Each condition's kind of template, in the order of WordPress's template loader. */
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

	/** More comments than this are left for a request of their own, which is made only if the view prints them. */
	private const MOST_COMMENTS = 100;

	public static function answer( array $question ): array {
		global $wp_query;
		// Another plugin may have let a private post into the query.
		$wp_query->posts      = array_values( array_filter( (array) $wp_query->posts, array( self::class, 'may_show' ) ) );
		$wp_query->post_count = count( $wp_query->posts );
		if ( is_singular() && ! $wp_query->posts ) {
			$wp_query->set_404();
		}

		$hierarchy = self::hierarchy();
		$single    = is_singular() ? $wp_query->posts[0] : null;
		// A block theme's head expects the content to have been rendered. Any other's comes first.
		$head    = wp_is_block_theme() ? null : Head::head();
		$content = $single ? Content::render( $single, $question ) : null;
		$printed = array(
			'hierarchy'          => $hierarchy,
			'head'               => $head ?? Head::head(),
			'bodyClasses'        => array_values( get_body_class() ),
			'documentTitle'      => wp_get_document_title(),
			'archiveTitle'       => get_the_archive_title(),
			'archiveDescription' => (string) get_the_archive_description(),
			'footer'             => Head::footer(),
		);
		$posts   = array_map( array( Records::class, 'post' ), $wp_query->posts );
		return array(
			'kind'    => 'page',
			'flags'   => array_values( array_filter( self::FLAGS, static fn ( string $flag ): bool => call_user_func( "is_$flag" ) ) ),
			'vars'    => self::vars(),
			'types'   => array_values( array_filter( (array) $wp_query->get( 'post_type' ) ) ),
			'queried' => self::queried( $posts ),
			'posts'   => $posts,
			'found'   => $wp_query->found_posts,
			'pages'   => (int) $wp_query->max_num_pages,
			'printed' => $printed,
			'content' => $content,
			'related' => Records::related( $posts ),
		) + ( $single ? self::surroundings( $single ) : array() );
	}

	private static function may_show( WP_Post $post ): bool {
		return Visibility::allows( $post ) || Preview::shows( $post );
	}

	/** Every candidate, whichever files the PHP theme happens to have. */
	private static function hierarchy(): array {
		$files   = array();
		$collect = static function ( array $candidates ) use ( &$files ): array {
			$files = array_merge( $files, $candidates );
			return $candidates;
		};
		foreach ( self::TEMPLATES as $condition => $kind ) {
			add_filter( str_replace( '_', '', $kind ) . '_template_hierarchy', $collect, PHP_INT_MAX );
			add_filter( 'archive_template_hierarchy', $collect, PHP_INT_MAX );
			if ( call_user_func( "is_$condition" ) ) {
				call_user_func( "get_{$kind}_template" );
			}
		}
		return array_values( array_unique( array_merge( $files, array( 'index.php' ) ) ) );
	}

	private static function vars(): object {
		global $wp, $wp_query;
		$public = wp_array_slice_assoc( $wp_query->query_vars, array_merge( $wp->public_query_vars, array( 'tag_id' ) ) );
		$vars   = array_map( 'strval', array_filter( $public, static fn ( $value ): bool => is_scalar( $value ) && $value ) );
		return (object) ( ( is_search() ? array( 's' => get_search_query( false ) ) : array() ) + $vars );
	}

	private static function queried( array $posts ): ?array {
		$object = get_queried_object();
		if ( $object instanceof WP_Post && ( is_singular() || self::may_show( $object ) ) ) {
			return array(
				'kind'   => 'post',
				'record' => is_singular() ? $posts[0] : Records::post( $object ),
			);
		}
		if ( $object instanceof WP_Term || $object instanceof WP_User ) {
			return array(
				'kind'   => $object instanceof WP_Term ? 'term' : 'user',
				'record' => $object instanceof WP_Term ? Records::term( $object ) : Records::user( $object ),
			);
		}
		return $object instanceof WP_Post_Type ? array(
			'kind' => 'type',
			'name' => $object->name,
		) : null;
	}

	/** What a view of one post usually goes on to ask for. */
	private static function surroundings( WP_Post $post ): array {
		$describe  = static fn ( $other ): ?array => $other && Visibility::allows( $other ) ? Records::post( $other ) : null;
		$neighbour = static fn ( bool $before ): ?array => $describe(
			Content::as_current( $post, static fn () => get_adjacent_post( false, '', $before ) )
		);
		return array(
			'ancestors'  => array_values( array_filter( array_map( $describe, array_map( 'get_post', get_post_ancestors( $post ) ) ) ) ),
			'neighbours' => is_single() && ! is_attachment() ? array(
				'before' => $neighbour( true ),
				'after'  => $neighbour( false ),
			) : null,
			'comments'   => $post->comment_count > self::MOST_COMMENTS ? null : Comments::answer(
				array(
					'post'  => $post->ID,
					'order' => 'asc',
				)
			),
		);
	}
}
