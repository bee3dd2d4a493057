<?php
/**
 * Notes the terms that change.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Term;

final class Term_Watcher {
	/** @var WP_Term[] Terms that are being edited, as they were, by id. */
	private static array $before = array();

	public static function register(): void {
		Safe_Hooks::add_watcher( 'created_term', array( self::class, 'record' ) );
		Safe_Hooks::add_watcher( 'edit_terms', array( self::class, 'before_edit' ) );
		Safe_Hooks::add_watcher( 'edited_term', array( self::class, 'after_edit' ) );
		Safe_Hooks::add_watcher( 'pre_delete_term', array( self::class, 'before_delete' ), 10, 2 );
		foreach ( array( 'added', 'updated', 'deleted' ) as $event ) {
			Safe_Hooks::add_watcher( "{$event}_term_meta", array( self::class, 'after_meta' ), 10, 3 );
		}
	}

	/** Reports a term, with the ancestors that it has at this moment. */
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

	public static function before_edit( $id ): void {
		self::$before[ $id ] = self::find_visible( (int) $id );
		self::record( $id );
	}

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
			// The links of its descendants have moved with it.
			array_map( array( self::class, 'record' ), get_term_children( $term->term_id, $term->taxonomy ) );
		}
	}

	/** Its posts, its children and the menus that list it all change. */
	public static function before_delete( $id, string $taxonomy ): void {
		if ( Post_Snapshot::is_visible_taxonomy( $taxonomy ) ) {
			Webhook_Dispatcher::purge_all();
		}
	}

	public static function after_meta( $meta_ids, $id, $key ): void {
		if ( Ignored_Meta::matches( (string) $key, 'term' ) ) {
			return;
		}
		// Without an id, the key was deleted from every term.
		if ( $id ) {
			self::record( $id );
		} else {
			Webhook_Dispatcher::purge_all();
		}
	}

	/** The term, if it is worth reporting. */
	private static function find_visible( int $id ): ?WP_Term {
		$term = Webhook_Dispatcher::needs_details() ? get_term( $id ) : null;
		return $term instanceof WP_Term && Post_Snapshot::is_visible_taxonomy( $term->taxonomy ) ? $term : null;
	}
}
