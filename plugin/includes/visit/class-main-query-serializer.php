<?php
/**
 * Turns the main query, and what WordPress printed for it, into the response of a visit.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;
use WP_Post_Type;
use WP_Term;
use WP_User;

final class Main_Query_Serializer {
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

	/** The views that can show the output of a plugin's template. */
	private const PLUGIN_CONTENT_VIEWS = array( 'plugin-template.php', 'page.php', 'singular.php', 'index.php' );

	/** With more comments than this, the frontend fetches them in a separate request, and only if the view prints them. */
	private const MAX_COMMENTS = 100;

	/** @param array|null $parts The head, content and footer that a plugin's template has printed. */
	public static function serialize( array $params, ?array $parts ): array {
		global $wp_query;
		self::keep_visible_posts();
		// A 0.1.0 frontend sends no token. It would show an archive's posts in the views for plugin content.
		$files     = $parts && isset( $params['token'] ) ? self::PLUGIN_CONTENT_VIEWS : Template_Hierarchy::files();
		$hierarchy = array_merge( Template_Interceptor::preferred_views(), $files );
		$single    = is_singular() ? $wp_query->posts[0] : null;
		$rendered  = $parts ? self::from_template( $parts ) : self::render( $single, $params );
		$printed   = array(
			'hierarchy'          => $hierarchy,
			'head'               => $rendered['head'],
			'bodyClasses'        => array_values( get_body_class() ),
			'documentTitle'      => wp_get_document_title(),
			'archiveTitle'       => get_the_archive_title(),
			'archiveDescription' => (string) get_the_archive_description(),
			'footer'             => $rendered['footer'],
			'hooks'              => Header_Footer_Capture::hook_output(),
			'filtersMenus'       => Third_Party_Hooks::has_menu_filters(),
			'filtersCommentForm' => Third_Party_Hooks::has_comment_form_hooks(),
			'removed'            => Wp_Head_Cleanup::removed_tags(),
		);
		$posts = array_map( array( Record_Serializer::class, 'post' ), $wp_query->posts );
		return array(
			'kind'    => 'page',
			'flags'   => array_values( array_filter( self::FLAGS, static fn ( string $flag ): bool => call_user_func( "is_$flag" ) ) ),
			'vars'    => self::query_vars(),
			'types'   => array_values( array_filter( (array) $wp_query->get( 'post_type' ) ) ),
			'queried' => self::queried_object( $posts ),
			'posts'   => $posts,
			'found'   => $wp_query->found_posts,
			'pages'   => (int) $wp_query->max_num_pages,
			'printed' => $printed,
			'content' => $rendered['content'],
			'related' => Record_Serializer::related( $posts ),
		) + array(
			'isPluginContent' => null !== $parts,
			'pieces'          => $rendered['pieces'] ?? null,
			'context'         => array(
				'key'  => Language_Context::key(),
				'home' => Language_Context::home_link( '/' ),
			),
			'comments'        => $single ? ( $parts ? array() : self::comments( $single ) ) : null,
		);
	}

	/** Turns the main query into a 404, and removes the posts that the query had found. */
	public static function force_404(): void {
		global $wp_query;
		$wp_query->set_404();
		$wp_query->posts          = array();
		$wp_query->found_posts    = 0;
		$wp_query->max_num_pages  = 0;
		$wp_query->post           = null;
		$wp_query->queried_object = null;
		$GLOBALS['post']          = null;
	}

	private static function keep_visible_posts(): void {
		global $wp, $wp_query;
		// A plugin may have emptied the loop by setting only post_count, or may have added a private post to the loop.
		$looped               = array_slice( (array) $wp_query->posts, 0, (int) $wp_query->post_count );
		$posts                = array_map( 'get_post', array_filter( $looped ) );
		$wp_query->posts      = array_values( array_filter( $posts, array( self::class, 'may_show' ) ) );
		$wp_query->post_count = count( $wp_query->posts );
		if ( is_singular() && ! $wp_query->posts ) {
			status_header( 404 );
			self::force_404();
		} elseif ( is_404() && $wp_query->post && empty( $wp->query_vars['error'] ) ) {
			// The query found a post, and a plugin then set the 404.
			self::force_404();
		}
	}

	private static function render( ?WP_Post $single, array $params ): array {
		// A block theme renders the content before the head. A classic theme renders the head first.
		$head    = Header_Footer_Capture::run_header_hooks( ! wp_is_block_theme() );
		$content = $single ? Content_Renderer::render( $single, $params ) : null;
		return array(
			'pieces'  => Visit::is_view() ? null : Content_Renderer::render_all_pieces( $params ),
			'head'    => wp_is_block_theme() ? Header_Footer_Capture::run_wp_head() : $head,
			'content' => $content,
			'footer'  => Header_Footer_Capture::run_footer_hooks(),
		);
	}

	/** The template's output takes the place of the post's content. */
	private static function from_template( array $parts ): array {
		$content = array(
			'html'  => Block_Markers::remove_forged( $parts['content'] ),
			'posts' => array(),
			'lists' => ! Visit::token(),
		);
		return compact( 'content' ) + $parts;
	}

	public static function may_show( ?WP_Post $post ): bool {
		return $post && ( Content_Visibility::allows_post( $post ) || Post_Preview::is_previewing( $post ) || self::is_virtual( $post ) );
	}

	/** Whether a plugin created the post for this page only, without a row in the database. */
	private static function is_virtual( WP_Post $post ): bool {
		return $post->ID <= 0 || ! get_post( $post->ID );
	}

	private static function query_vars(): object {
		global $wp, $wp_query;
		$public = wp_array_slice_assoc( $wp_query->query_vars, array_merge( $wp->public_query_vars, array( 'tag_id' ) ) );
		$vars   = array_map( 'strval', array_filter( $public, static fn ( $value ): bool => is_scalar( $value ) && $value ) );
		return (object) ( ( is_search() ? array( 's' => get_search_query( false ) ) : array() ) + $vars );
	}

	private static function queried_object( array $posts ): ?array {
		$object = get_queried_object();
		if ( $object instanceof WP_Post && ( is_singular() || self::may_show( $object ) ) ) {
			return array(
				'kind'   => 'post',
				'record' => is_singular() ? $posts[0] : Record_Serializer::post( $object ),
			);
		}
		if ( $object instanceof WP_Term || $object instanceof WP_User ) {
			return array(
				'kind'   => $object instanceof WP_Term ? 'term' : 'user',
				'record' => $object instanceof WP_Term ? Record_Serializer::term( $object ) : Record_Serializer::user( $object ),
			);
		}
		return $object instanceof WP_Post_Type ? array(
			'kind' => 'type',
			'name' => $object->name,
		) : null;
	}

	private static function comments( WP_Post $post ): ?array {
		return $post->comment_count > self::MAX_COMMENTS ? null : Comments_Controller::for_post( $post );
	}

	/** The other posts that a view of a single post usually needs next. Sending them now saves requests. */
	public static function extras(): array {
		$post = is_singular() ? $GLOBALS['wp_query']->posts[0] : null;
		if ( ! $post ) {
			return array();
		}
		// The page's loop has ended, but a view may print these posts inside it.
		Header_Footer_Capture::run_loop_hook( 'loop_start' );
		// Each is cached by itself, so that the page depends on it only if the view prints it.
		$serialize = static function ( callable $find ): ?array {
			list( $other, $tags ) = Read_Recorder::isolate( $find );
			return $other && Content_Visibility::allows_post( $other )
				? Read_Recorder::record( array( Record_Serializer::class, 'post' ), $other, $tags )
				: null;
		};
		$ancestor  = static fn ( int $id ): ?array => $serialize( static fn () => get_post( $id ) );
		$neighbour = static fn ( bool $before ): ?array => $serialize(
			static fn () => Content_Renderer::with_post( $post, static fn () => Posts_Controller::adjacent_post( false, '', $before ) )
		);
		return array(
			'ancestors'  => array_values( array_filter( array_map( $ancestor, get_post_ancestors( $post ) ) ) ),
			'neighbours' => is_single() && ! is_attachment() ? array(
				'before' => $neighbour( true ),
				'after'  => $neighbour( false ),
			) : null,
		);
	}
}
