<?php
/**
 * Applies the filters by which plugins hide a post's content, excerpt or comments in a block theme.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Block;

/** A block theme prints these through blocks such as `core/post-content`, which the frontend's theme does not have. */
final class Block_Theme_Content_Filters {
	/** Returns `$html`, or else what a plugin prints in its place if this block shows it for the current post. */
	public static function apply( string $name, string $html ): string {
		if ( '' === $html || ! wp_is_block_theme() ) {
			return $html;
		}
		$parsed   = array(
			'blockName'    => $name,
			'attrs'        => array(),
			'innerBlocks'  => array(),
			'innerHTML'    => '',
			'innerContent' => array(),
		);
		$context  = array(
			'postId'   => get_the_ID(),
			'postType' => get_post_type(),
		);
		$block    = new WP_Block( $parsed, $context );
		$filtered = apply_filters( 'pre_render_block', null, $parsed, null )
			?? apply_filters( "render_block_$name", apply_filters( 'render_block', "<div>$html</div>", $parsed, $block ), $parsed, $block );
		// Other filters only add classes, wrappers or text, which belong to the PHP theme's markup.
		$text     = wp_strip_all_tags( $html );
		$is_shown = '' === $text ? false !== strpos( "$filtered", $html ) : false !== strpos( wp_strip_all_tags( "$filtered" ), $text );
		return $is_shown ? $html : (string) $filtered;
	}

	public static function hides( string $name ): bool {
		$text = wp_generate_uuid4();
		return self::apply( $name, $text ) !== $text;
	}
}
