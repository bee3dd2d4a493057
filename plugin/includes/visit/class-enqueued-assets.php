<?php
/**
 * Finds the scripts and styles that one piece of a page enqueues.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** A piece is a call, a sidebar, a listed post or a field. The frontend caches each by itself, with what it enqueued. */
final class Enqueued_Assets {
	/** The keys under which WordPress keeps a handle's inline code, and the side of the handle's element that the code goes on. */
	private const INLINE_SIDES = array(
		'data'   => 'before',
		'before' => 'before',
		'after'  => 'after',
	);

	/** @param bool $has_page False for a theme's own route, whose page has none of the scripts that were printed in the head. */
	public static function after_head( bool $has_page ): void {
		foreach ( $has_page ? array() : self::registries() as $registry ) {
			$registry->done  = array();
			$registry->queue = array();
		}
		// A block theme prints these in the head, which has been printed before the pieces.
		if ( wp_is_block_theme() && function_exists( 'wp_script_modules' ) ) {
			add_action( 'wp_footer', array( wp_script_modules(), 'print_import_map' ), 9 );
			add_action( 'wp_footer', array( wp_script_modules(), 'print_enqueued_script_modules' ) );
		}
	}

	/**
	 * Adds `assets` to what `$render` returns. Its `ids` are the elements that the footer will have for the piece, and its
	 * `inline` is the code that the piece added to handles that were registered before.
	 */
	public static function with_piece( callable $render ): array {
		$code                    = array_map( array( self::class, 'inline_code' ), self::registries() );
		list( $result, $queues ) = self::isolate( $render );
		$ids                     = array();
		$inline                  = array();
		foreach ( self::registries() as $type => $registry ) {
			$registry->queue = array_values( array_unique( array_merge( $registry->queue, $queues[ $type ] ) ) );
			foreach ( self::with_dependencies( $registry, $queues[ $type ] ) as $handle ) {
				$ids[] = "$handle-$type";
			}
			$inline = array_merge( $inline, self::take_added_code( $type, $code[ $type ] ) );
		}
		foreach ( $queues['module'] as $id ) {
			wp_enqueue_script_module( $id );
			$ids[] = "$id-js-module";
		}
		return $result + array( 'assets' => compact( 'ids', 'inline' ) );
	}

	/** What `$render` returns, and the handles that it enqueued, by type. These are not left in the queues. */
	public static function isolate( callable $render ): array {
		$before = self::swap_queues( array() );
		try {
			$result = $render();
		} finally {
			$queues = self::swap_queues( $before );
		}
		return array( $result, $queues );
	}

	/** @return \WP_Dependencies[] By the ending of their elements' ids. */
	private static function registries(): array {
		return array(
			'css' => wp_styles(),
			'js'  => wp_scripts(),
		);
	}

	private static function swap_queues( array $queues ): array {
		$old = array();
		foreach ( self::registries() as $type => $registry ) {
			$old[ $type ]    = $registry->queue;
			$registry->queue = $queues[ $type ] ?? array();
		}
		// The queue of script modules can be read since WordPress 6.9.
		$old['module'] = method_exists( 'WP_Script_Modules', 'get_queue' ) ? wp_script_modules()->get_queue() : array();
		foreach ( $old['module'] as $id ) {
			wp_dequeue_script_module( $id );
		}
		foreach ( $queues['module'] ?? array() as $id ) {
			wp_enqueue_script_module( $id );
		}
		return $old;
	}

	public static function with_dependencies( \WP_Dependencies $registry, array $handles ): array {
		$found = array();
		while ( $handles ) {
			$handle           = (string) array_pop( $handles );
			$found[ $handle ] = $handle;
			$needed           = (array) ( $registry->registered[ $handle ]->deps ?? array() );
			$handles          = array_merge( $handles, array_diff( $needed, $found ) );
		}
		return $found;
	}

	private static function inline_code( \WP_Dependencies $registry ): array {
		return array_map( static fn ( object $asset ): array => (array) $asset->extra, $registry->registered );
	}

	/** Moves new code into elements of its own, because the page may already have the handle's element, with other code. */
	private static function take_added_code( string $type, array $before ): array {
		$registry = self::registries()[ $type ];
		$elements = array();
		foreach ( array_intersect_key( $registry->registered, $before ) as $handle => $asset ) {
			if ( $asset->extra === $before[ $handle ] || ! $registry->query( $handle, 'enqueued' ) ) {
				continue;
			}
			foreach ( array_intersect_key( self::INLINE_SIDES, $asset->extra ) as $key => $side ) {
				$old  = implode( "\n", array_filter( (array) ( $before[ $handle ][ $key ] ?? '' ) ) );
				$new  = implode( "\n", array_filter( (array) $asset->extra[ $key ] ) );
				$code = trim( '' === $old || 0 === strpos( $new, $old ) ? (string) substr( $new, strlen( $old ) ) : '' );
				if ( '' !== $code ) {
					$asset->extra[ $key ] = $before[ $handle ][ $key ] ?? false;
					$elements[]           = 'js' === $type
						? trim( wp_get_inline_script_tag( $code, array( "data-$side" => "$handle-js" ) ) )
						: sprintf( '<style data-after="%s">%s</style>', esc_attr( "$handle-css" ), $code );
				}
			}
		}
		return $elements;
	}
}
