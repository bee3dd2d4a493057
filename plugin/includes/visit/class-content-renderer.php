<?php
/**
 * Renders posts' content and sidebars, as the loop of a PHP theme would.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;

final class Content_Renderer {
	/**
	 * Runs `$callback` with a post as the global `$post`, and inside the loop if it is one of the main query's.
	 *
	 * @return mixed
	 */
	public static function with_post( WP_Post $post, callable $callback ) {
		global $wp_query;
		$previous              = $GLOBALS['post'] ?? null;
		$was_in_loop           = $wp_query->in_the_loop;
		$GLOBALS['post']       = $post;
		$wp_query->in_the_loop = $was_in_loop || in_array( $post, (array) $wp_query->posts, true );
		setup_postdata( $post );
		$result                = $callback();
		$wp_query->in_the_loop = $was_in_loop;
		$GLOBALS['post']       = $previous;
		if ( $previous instanceof WP_Post ) {
			setup_postdata( $previous );
		}
		return $result;
	}

	/**
	 * What `the_content()` prints for a post.
	 *
	 * @param array $params `blocks` names the blocks that the frontend has views for. `whole` ignores page breaks and the More tag.
	 */
	public static function render( WP_Post $post, array $params ): array {
		$text = static fn (): string => empty( $params['whole'] ) || post_password_required( $post )
			? get_the_content( $params['moreText'] ?? null, ! empty( $params['stripTeaser'] ) )
			: $post->post_content;

		// What a shortcode echoes comes before the content, as in PHP.
		$print    = static fn () =>
			print Block_Theme_Content_Filters::apply( 'core/post-content', apply_filters( 'the_content', $text() ) );
		$filter   = static fn (): string => Response_Buffer::capture( $print );
		$mark     = static fn (): string => Block_Markers::add( (array) ( $params['blocks'] ?? array() ), $filter );
		$rendered = Old_Frontend_Release_Adapter::render( static fn (): string => self::with_post( $post, $mark ) );
		return array( 'html' => str_replace( ']]>', ']]&gt;', $rendered['html'] ) ) + $rendered;
	}

	/** Runs calls, or renders comments, posts or a sidebar, for a page whose head the frontend already has. */
	public static function render_part( array $params ): array {
		$part = array( 'kind' => 'part' );
		// A piece may enqueue a script that a plugin registers in the head.
		Header_Footer_Capture::run_header_hooks( isset( $params['assets'] ) );
		if ( ! isset( $params['assets'] ) ) {
			return $part + array( 'value' => self::render_pieces( $params ) );
		}
		Enqueued_Assets::after_head( 'page' === $params['assets'] );
		$part['value'] = self::render_pieces( $params );
		try {
			return $part + array( 'footer' => Header_Footer_Capture::run_footer_hooks() );
		} catch ( \Throwable $error ) {
			// A failure in the footer must not spoil the pieces.
			error_log( "wp-node: $error" );
			return $part;
		}
	}

	/** A form may be in any piece of a page, and only this request has its fields. So this renders all that a view may print. */
	public static function render_all_pieces( array $params ): array {
		$sidebars = array_filter( array_map( 'strval', array_keys( $GLOBALS['wp_registered_sidebars'] ) ), 'is_active_sidebar' );
		$ids      = is_singular() ? array() : array_column( $GLOBALS['wp_query']->posts, 'ID' );
		return array(
			'contents' => self::render_posts( compact( 'ids' ) + $params ),
			'calls'    => Call_Runner::run( (array) ( $params['expectedCalls'] ?? array() ) ),
			'sidebars' => array_map( array( self::class, 'render_sidebar' ), array_combine( $sidebars, $sidebars ) ),
		);
	}

	private static function render_pieces( array $params ): array {
		if ( isset( $params['calls'] ) ) {
			return Call_Runner::run( (array) $params['calls'] );
		}
		if ( isset( $params['comments'] ) ) {
			$post = self::find_post( (int) $params['comments'] );
			return Content_Visibility::allows_post( $post ) ? Comments_Controller::for_post( $post ) : array();
		}
		return isset( $params['ids'] ) ? self::render_posts( $params ) : self::render_sidebar( (string) $params['sidebar'] );
	}

	/** @param string $suffix Makes the piece's numbered class names unique on its page. */
	public static function render_piece( string $suffix, callable $render ): array {
		return Enqueued_Assets::with_piece( static fn (): array => Wp_Head_Cleanup::with_block_styles( $suffix, $render ) );
	}

	/** Prefers the main query's own object, because with_post() runs only that inside the loop. */
	private static function find_post( int $id ): ?WP_Post {
		return array_column( (array) $GLOBALS['wp_query']->posts, null, 'ID' )[ $id ] ?? get_post( $id );
	}

	private static function render_posts( array $params ): array {
		$results = array();
		foreach ( wp_parse_id_list( $params['ids'] ?? array() ) as $id ) {
			$post = self::find_post( $id );
			if ( Content_Visibility::allows_post( $post ) ) {
				$render    = static fn (): array => self::render( $post, $params );
				$results[] = array( 'id' => $id ) + self::render_piece( "p$id", $render );
			}
		}
		return $results;
	}

	private static function render_sidebar( string $id ): array {
		$print  = static fn (): string => Response_Buffer::capture( static fn () => dynamic_sidebar( $id ) );
		$suffix = 's' . substr( md5( $id ), 0, 6 );
		return self::render_piece( $suffix, static fn (): array => Old_Frontend_Release_Adapter::render( $print ) );
	}
}
