<?php
/**
 * Serves the frontend's requests for navigation menus and their items.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Term;

final class Menus_Controller {
	public static function get_menus(): array {
		$locations = array_map( 'intval', get_nav_menu_locations() );
		$serialize = static fn ( WP_Term $menu ): array => array(
			'id'        => $menu->term_id,
			'slug'      => $menu->slug,
			'name'      => $menu->name,
			'locations' => array_map( 'strval', array_keys( $locations, $menu->term_id, true ) ),
		);
		return array_map( $serialize, array_values( wp_get_nav_menus() ) );
	}

	/** For an item that links to a draft, only the draft's id is returned, so that publishing the draft can purge the menu. */
	public static function get_items( array $params ): array {
		return Object_Cache_Reads::links_only( static fn (): array => self::items_of( (int) ( $params['id'] ?? 0 ) ) );
	}

	private static function items_of( int $menu ): array {
		$stored   = array();
		$remember = static function ( $items ) use ( &$stored ) {
			$stored = self::summarize( (array) $items );
			return $items;
		};
		add_filter( 'wp_get_nav_menu_items', $remember, PHP_INT_MIN );
		$items = Read_Recorder::own_query( static fn () => wp_get_nav_menu_items( $menu ) ) ?: array();
		remove_filter( 'wp_get_nav_menu_items', $remember, PHP_INT_MIN );
		$hidden = array_filter(
			$items,
			static fn ( object $item ): bool => 'post_type' === $item->type
				&& ! Content_Visibility::allows_post( get_post( $item->object_id ) )
		);
		return array(
			'isFiltered' => self::summarize( $items ) !== $stored,
			'items'      => array_map( array( self::class, 'record' ), array_values( array_diff_key( $items, $hidden ) ) ),
			'hidden'     => array_map( 'intval', array_values( wp_list_pluck( $hidden, 'object_id' ) ) ),
		);
	}

	private static function summarize( array $items ): array {
		return array_map( static fn ( object $item ): array => array( $item->url, $item->title, $item->classes ), array_values( $items ) );
	}

	/** @param \WP_Post|object $item A plugin may add items that are plain objects. */
	public static function record( object $item ): array {
		return array(
			'id'          => $item->ID,
			'parent'      => (int) $item->menu_item_parent,
			'order'       => (int) ( $item->menu_order ?? 0 ),
			'title'       => apply_filters( 'the_title', $item->title, $item->ID ),
			'url'         => (string) $item->url,
			'type'        => $item->type,
			'object'      => $item->object,
			'objectId'    => (int) $item->object_id,
			'target'      => (string) $item->target,
			'attrTitle'   => (string) $item->attr_title,
			'description' => (string) $item->description,
			'classes'     => array_values( array_filter( (array) $item->classes ) ),
			'xfn'         => (string) $item->xfn,
		);
	}
}
