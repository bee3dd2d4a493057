<?php
/**
 * Records the terms that change.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Term;

final class Term_Watcher {
	/** @var WP_Term[] The terms that are being edited, as they were before the edit, by id. */
	private static array $before = array();

	public static function register(): void {
		Safe_Hooks::add_watcher( 'created_term', array( self::class, 'record' ) );
		Safe_Hooks::add_watcher( 'edit_terms', array( self::class, 'before_edit' ) );
		Safe_Hooks::add_watcher( 'edited_term', array( self::class, 'after_edit' ) );
		Safe_Hooks::add_watcher( 'pre_delete_term', array( self::class, 'before_delete' ), 10, 2 );
	}

	/**
	 * Records a term with its current ancestors.
	 *
	 * @param int|string $id
	 */
	public static function record( $id ): void {
		$term = self::find_visible( (int) $id );
		if ( $term && 'nav_menu' === $term->taxonomy ) {
			Webhook_Dispatcher::purge_all();
		} elseif ( $term ) {
			$ancestors = get_ancestors( $term->term_id, $term->taxonomy, 'taxonomy' );
			$types     = array_values( get_taxonomy( $term->taxonomy )->object_type );
			Webhook_Dispatcher::changes()->add_term( $term->term_id, $term->taxonomy, $term->slug, $ancestors, $types );
		}
	}

	/** @param int|string $id */
	public static function before_edit( $id ): void {
		self::$before[ $id ] = self::find_visible( (int) $id );
		self::record( $id );
	}

	/** @param int|string $id */
	public static function after_edit( $id ): void {
		$before = self::$before[ $id ] ?? null;
		$term   = self::find_visible( (int) $id );
		unset( self::$before[ $id ] );
		if ( ! $term ) {
			return;
		}
		if ( Post_Snapshot::permalinks_use( $term->taxonomy ) ) {
			Webhook_Dispatcher::purge_all();
			return;
		}
		self::record( $id );
		if ( $before && ( $before->slug !== $term->slug || $before->parent !== $term->parent ) ) {
			// The URLs of the term's descendants have changed too.
			array_map( array( self::class, 'record' ), get_term_children( $term->term_id, $term->taxonomy ) );
		}
	}

	/**
	 * Deleting a term changes its posts, its children and the menus that link to it.
	 *
	 * @param int|string $id
	 */
	public static function before_delete( $id, string $taxonomy ): void {
		if ( Post_Snapshot::is_visible_taxonomy( $taxonomy ) ) {
			Webhook_Dispatcher::purge_all();
		}
	}

	public static function record_meta( int $id ): void {
		self::record( $id );
		Non_Public_Content_Watcher::record_term( $id, get_term( $id )->taxonomy ?? '' );
	}

	/** Returns null if visitors cannot see the term, or if no details are needed. */
	private static function find_visible( int $id ): ?WP_Term {
		$term = Webhook_Dispatcher::needs_details() ? get_term( $id ) : null;
		return $term instanceof WP_Term && Post_Snapshot::is_visible_taxonomy( $term->taxonomy ) ? $term : null;
	}
}
