<?php
/**
 * Marks the blocks for which the frontend has views.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Block;

/** A marker is an HTML comment with the block's data. The frontend trusts it, so none that an author has typed may remain. */
final class Block_Markers {
	private const OPENING = '<!--wp-node:';

	/** @param string[] $names The blocks to mark in what `$render` returns. */
	public static function add( array $names, callable $render ): string {
		$secret_opening = '<!--wp-node-' . bin2hex( random_bytes( 8 ) ) . ':';
		$mark           = static fn ( $html, $parsed, ?WP_Block $block = null ) => $block && in_array( $block->name, $names, true )
			? $secret_opening . self::data( $block ) . "-->$html<!--/wp-node-->"
			: $html;

		add_filter( 'render_block', $mark, PHP_INT_MAX, 3 );
		$html = $render();
		remove_filter( 'render_block', $mark, PHP_INT_MAX );
		return str_replace( $secret_opening, self::OPENING, self::remove_forged( $html ) );
	}

	public static function remove_forged( string $html ): string {
		return str_replace( self::OPENING, '<!-- wp-node:', $html );
	}

	private static function data( WP_Block $block ): string {
		return base64_encode( wp_json_encode( array( $block->name, (object) $block->attributes, Custom_Fields::of_block( $block ) ) ) );
	}
}
