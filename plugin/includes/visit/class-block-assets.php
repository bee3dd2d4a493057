<?php
/**
 * Decides which blocks' scripts and styles a visit prints.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A plugin's block enqueues its own files as it renders. Core's blocks share one stylesheet, which the frontend trims for each page. */
final class Block_Assets {
	/** Must run before WordPress registers its styles. */
	public static function prepare(): void {
		// Views and listed posts are rendered after the head, so only the frontend knows all the blocks of a page.
		add_filter( 'should_load_separate_core_block_assets', '__return_false', PHP_INT_MAX );
		add_filter( 'should_load_block_assets_on_demand', '__return_false', PHP_INT_MAX );
	}

	/** A 0.1.0 frontend does not add what a listed post enqueues, so it needs the files of every block. */
	public static function skip_unused(): void {
		if ( Visit::token() ) {
			remove_action( 'enqueue_block_assets', 'wp_enqueue_registered_block_scripts_and_styles' );
		}
	}

	/** @return string[] The stylesheets of plugins' blocks, and those that they depend on. */
	public static function style_handles(): array {
		$handles = array();
		foreach ( \WP_Block_Type_Registry::get_instance()->get_all_registered() as $name => $block ) {
			$handles[] = 0 === strpos( $name, 'core/' ) ? array() : (array) $block->style_handles;
		}
		return array_values( Enqueued_Assets::with_dependencies( wp_styles(), array_merge( array(), ...$handles ) ) );
	}
}
