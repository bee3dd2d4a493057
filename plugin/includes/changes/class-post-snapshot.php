<?php
/**
 * A snapshot of the fields of a post that decide which pages list the post or link to it.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;
use WP_Term;

final class Post_Snapshot {
	public static function is_visible( WP_Post $post ): bool {
		// Any page may show an attachment, whatever the status of its parent post.
		if ( 'attachment' === $post->post_type ) {
			return true;
		}
		$type = get_post_type_object( $post->post_type );
		return is_post_status_viewable( $post->post_status )
			&& $type && ( Content_Visibility::is_public_type( $type ) || $type->show_in_rest );
	}

	public static function is_visible_taxonomy( string $name ): bool {
		$taxonomy = get_taxonomy( $name );
		return $taxonomy && ( $taxonomy->public || $taxonomy->publicly_queryable || $taxonomy->show_in_rest );
	}

	/** Whether permalinks contain a rewrite tag such as %category%. If so, one edit may change the URLs of many posts. */
	public static function permalinks_use( string $tag ): bool {
		$structures = (string) get_option( 'permalink_structure' );
		foreach ( get_post_types( array(), 'objects' ) as $type ) {
			$structures .= $type->rewrite['slug'] ?? '';
		}
		return false !== strpos( $structures, "%$tag%" );
	}

	/** The post's current snapshot, or null if visitors cannot see the post. */
	public static function take( int $id ): ?array {
		$post = get_post( $id );
		if ( ! $post || ! self::is_visible( $post ) ) {
			return null;
		}

		$terms     = array();
		$ancestors = array();
		foreach ( self::terms( $post ) as $term ) {
			$terms[ $term->taxonomy ][] = $term->term_id;
			$ancestors                  = array_merge( $ancestors, get_ancestors( $term->term_id, $term->taxonomy, 'taxonomy' ) );
		}
		ksort( $terms );

		return array(
			'type'          => $post->post_type,
			'slug'          => $post->post_name,
			'link'          => (string) get_permalink( $post ),
			'title'         => $post->post_title,
			'date'          => $post->post_date,
			'author'        => (int) $post->post_author,
			'parent'        => (int) $post->post_parent,
			'menuOrder'     => (int) $post->menu_order,
			'sticky'        => is_sticky( $id ),
			'protected'     => '' !== $post->post_password,
			'format'        => get_post_format( $post ) ?: 'standard',
			'terms'         => array_map( array( self::class, 'sorted' ), $terms ),
			'ancestorTerms' => self::sorted( $ancestors ),
		);
	}

	/** The dates of the published posts just before and after a snapshot. Their "next" and "previous" links lead to its post. */
	public static function adjacent_dates( array $snapshot ): array {
		global $wpdb;

		$published = $wpdb->prepare( "FROM $wpdb->posts WHERE post_type = %s AND post_status = 'publish'", $snapshot['type'] );
		$dates     = array(
			$wpdb->get_var( "SELECT MAX(post_date) $published" . $wpdb->prepare( ' AND post_date < %s', $snapshot['date'] ) ),
			$wpdb->get_var( "SELECT MIN(post_date) $published" . $wpdb->prepare( ' AND post_date > %s', $snapshot['date'] ) ),
		);
		return array_values( array_filter( $dates ) );
	}

	/** @return WP_Term[] */
	private static function terms( WP_Post $post ): array {
		$taxonomies = array_filter( get_object_taxonomies( $post ), array( self::class, 'is_visible_taxonomy' ) );
		$terms      = wp_get_object_terms( $post->ID, $taxonomies, array( 'update_term_meta_cache' => false ) );
		return is_array( $terms ) ? $terms : array();
	}

	private static function sorted( array $ids ): array {
		$ids = wp_parse_id_list( $ids );
		sort( $ids );
		return $ids;
	}
}
