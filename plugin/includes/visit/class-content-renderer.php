<?php
/**
 * Renders posts' content and sidebars, as the loop of a PHP theme would.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Block;
use WP_Post;

final class Content_Renderer {
	/**
	 * Runs `$work` with a post as the current one.
	 *
	 * @return mixed
	 */
	public static function as_current( WP_Post $post, callable $work ) {
		$previous        = $GLOBALS['post'] ?? null;
		$GLOBALS['post'] = $post;
		setup_postdata( $post );
		$result          = $work();
		$GLOBALS['post'] = $previous;
		if ( $previous instanceof WP_Post ) {
			setup_postdata( $previous );
		}
		return $result;
	}

	/**
	 * What `the_content()` prints for a post.
	 *
	 * @param array $question `blocks` are those that the frontend has views for. `whole` ignores parts and teasers.
	 */
	public static function render( WP_Post $post, array $question ): array {
		global $wp_query;
		$names = (array) ( $question['blocks'] ?? array() );
		$mark  = static fn ( $html, $parsed, ?WP_Block $block = null ): string => self::mark( (string) $html, $block, $names );
		$text  = static fn (): string => empty( $question['whole'] ) || post_password_required( $post )
			? get_the_content( $question['moreText'] ?? null, ! empty( $question['stripTeaser'] ) )
			: $post->post_content;

		add_filter( 'render_block', $mark, PHP_INT_MAX, 3 );
		$wp_query->in_the_loop = in_array( $post, $wp_query->posts, true );
		$rendered              = Render_Dependencies::watch(
			static fn (): string => self::as_current( $post, static fn (): string => apply_filters( 'the_content', $text() ) )
		);
		$wp_query->in_the_loop = false;
		remove_filter( 'render_block', $mark, PHP_INT_MAX );
		return array( 'html' => str_replace( ']]>', ']]&gt;', $rendered['html'] ) ) + $rendered;
	}

	/** More of a page whose head has been rendered already. */
	public static function part( array $question ): array {
		if ( isset( $question['comments'] ) ) {
			$post = get_post( (int) $question['comments'] );
			return Content_Visibility::allows( $post ) ? Comments_Controller::thread( $post ) : array();
		}
		return isset( $question['ids'] ) ? self::of_posts( $question ) : self::sidebar( (string) $question['sidebar'] );
	}

	private static function of_posts( array $question ): array {
		global $wp_query;
		$in_loop = array_column( $wp_query->posts, null, 'ID' );
		$answers = array();
		foreach ( wp_parse_id_list( $question['ids'] ?? array() ) as $id ) {
			$post = $in_loop[ $id ] ?? get_post( $id );
			if ( Content_Visibility::allows( $post ) ) {
				$render    = static fn (): array => self::render( $post, $question );
				$answers[] = array( 'id' => $id ) + Head_Cleanup::with_own_styles( "p$id", $render );
			}
		}
		return $answers;
	}

	private static function sidebar( string $id ): array {
		$print = static fn (): string => Head_Cleanup::capture( static fn () => dynamic_sidebar( $id ) );
		return Head_Cleanup::with_own_styles( 's' . substr( md5( $id ), 0, 6 ), static fn (): array => Render_Dependencies::watch( $print ) );
	}

	/** Puts comments around a block, by which the server finds it and hands it to its view. */
	private static function mark( string $html, ?WP_Block $block, array $names ): string {
		if ( ! $block || ! in_array( $block->name, $names, true ) ) {
			return $html;
		}
		$data = base64_encode( wp_json_encode( array( $block->name, (object) $block->attributes ) ) );
		return "<!--wp-node:$data-->$html<!--/wp-node-->";
	}
}
