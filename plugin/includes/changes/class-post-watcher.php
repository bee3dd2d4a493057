<?php
/**
 * Records a snapshot of each post before a request changes the post.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;

/** Ids have no declared type, because WordPress passes its hooks whatever value its own caller gave. */
final class Post_Watcher {
	/** Post types whose posts affect every page. */
	private const SITE_WIDE_TYPES = array(
		'nav_menu_item',
		'wp_navigation',
		'custom_css',
		'wp_global_styles',
		'wp_font_family',
		'wp_font_face',
		'wp_template',
		'wp_template_part',
	);

	public static function register(): void {
		// The last hook before WordPress changes the slug of a post that is being trashed.
		Safe_Hooks::add_watcher( 'wp_insert_post_parent', array( self::class, 'before_save' ), PHP_INT_MAX, 3 );
		Safe_Hooks::add_watcher( 'pre_post_update', array( self::class, 'before_update' ), PHP_INT_MIN, 2 );
		Safe_Hooks::add_watcher( 'post_updated', array( self::class, 'after_update' ), 10, 3 );
		Safe_Hooks::add_watcher( 'transition_post_status', array( self::class, 'after_transition' ), PHP_INT_MIN, 3 );
		Safe_Hooks::add_watcher( 'add_attachment', array( self::class, 'record_as_new' ), PHP_INT_MIN );
		Safe_Hooks::add_watcher( 'before_delete_post', array( self::class, 'before_delete' ), PHP_INT_MIN );
		Safe_Hooks::add_watcher( 'delete_attachment', array( self::class, 'before_delete' ), PHP_INT_MIN );

		Safe_Hooks::add_watcher( 'add_term_relationship', array( self::class, 'before_terms' ), PHP_INT_MIN, 3 );
		Safe_Hooks::add_watcher( 'delete_term_relationships', array( self::class, 'before_terms' ), PHP_INT_MIN, 3 );

		Safe_Hooks::add_watcher( 'add_option', array( self::class, 'before_option' ), PHP_INT_MIN, 2 );
		Safe_Hooks::add_watcher( 'update_option', static fn ( $name, $old, $new ) => self::before_option( $name, $new ), PHP_INT_MIN, 3 );
		Safe_Hooks::add_watcher( 'delete_option', array( self::class, 'before_option' ), PHP_INT_MIN );
	}

	/** Whether a change to a post of this type purges everything. */
	public static function is_site_wide( string $type ): bool {
		return in_array( $type, self::SITE_WIDE_TYPES, true );
	}

	/** Records a post if visitors can see it. Only the first call in a request takes a snapshot. */
	public static function record( int $id ): void {
		if ( Webhook_Dispatcher::needs_details() && ! Webhook_Dispatcher::changes()->snapshots( $id ) && self::needs_snapshot( $id ) ) {
			Webhook_Dispatcher::changes()->add_snapshot( $id, Post_Snapshot::take( $id ) );
		}
	}

	public static function record_meta( int $id ): void {
		self::record( $id );
		Webhook_Dispatcher::changes()->flag( $id, 'meta' );
		Non_Public_Content_Watcher::record_post( $id );
	}

	/**
	 * @param int|string $parent
	 * @param int|string $id
	 */
	public static function before_save( $parent, $id, array $fields ): void {
		$post   = $id ? get_post( $id ) : null;
		$status = $fields['post_status'];
		if ( $post && $status !== $post->post_status && ( 'trash' === $status || is_post_status_viewable( $post->post_status ) ) ) {
			self::record_before_removal( $post );
			if ( 'trash' === $status ) {
				self::record_descendants( $post );
			}
		}
	}

	/** @param int|string $id */
	public static function before_update( $id, array $fields ): void {
		$post = get_post( $id );
		self::record( $post->ID );

		$has_moved = $post->post_name !== $fields['post_name'] || (int) $post->post_parent !== (int) $fields['post_parent'];
		if ( $has_moved ) {
			self::record_descendants( $post );
		}
		if ( is_post_status_viewable( $post->post_status ) && ( $has_moved || $post->post_date !== $fields['post_date'] ) ) {
			self::record_attachments( $post );
		}
	}

	/**
	 * A post may also become visible when its type changes.
	 *
	 * @param int|string $id
	 */
	public static function after_update( $id, WP_Post $after, WP_Post $before ): void {
		if ( Post_Snapshot::is_visible( $before ) ) {
			self::record( $after->ID );
		} else {
			self::record_as_new( $after->ID );
		}
	}

	public static function after_transition( string $status, string $old_status, WP_Post $post ): void {
		if ( ! Webhook_Dispatcher::needs_details() || $status === $old_status ) {
			return;
		}
		if ( is_post_status_viewable( $status ) && ! is_post_status_viewable( $old_status ) ) {
			self::record_as_new( $post->ID );
			foreach ( 'new' === $old_status ? array() : self::children( array( $post->ID ), 'attachment' ) as $attachment ) {
				self::record_as_new( $attachment );
			}
		} elseif ( is_post_status_viewable( $old_status ) && Webhook_Dispatcher::changes()->snapshots( $post->ID ) ) {
			// Lists ask for one status, so a post leaves them even if its new status is public too.
			Webhook_Dispatcher::changes()->add_snapshot( $post->ID, null );
		}
	}

	/**
	 * Records that a post was not visible before. WordPress saves the post's row before its terms and meta,
	 * so their hooks may have taken a snapshot of the half-saved post. That snapshot is replaced.
	 *
	 * @param int|string $id
	 */
	public static function record_as_new( $id ): void {
		$is_reported = Webhook_Dispatcher::needs_details() && self::needs_snapshot( $id );
		if ( $is_reported && ! in_array( null, Webhook_Dispatcher::changes()->snapshots( $id ), true ) ) {
			Webhook_Dispatcher::changes()->set_snapshots( $id, array( null ) );
		}
	}

	/** @param int|string $id */
	public static function before_delete( $id ): void {
		$post = get_post( $id );
		if ( $post ) {
			self::record_before_removal( $post );
			self::record_descendants( $post );
		}
	}

	/**
	 * @param int|string $id
	 * @param int|int[]  $term_taxonomy_ids
	 */
	public static function before_terms( $id, $term_taxonomy_ids, string $taxonomy ): void {
		// Users and links can have terms too, and their ids are not post ids.
		if ( $id && is_object_in_taxonomy( (string) get_post_type( $id ), $taxonomy ) ) {
			// A snapshot has only the taxonomies that visitors see, but plugins filter lists by the others too.
			Post_Snapshot::is_visible_taxonomy( $taxonomy ) ? self::record( (int) $id ) : self::record_meta( (int) $id );
		}
	}

	/**
	 * @param mixed $name
	 * @param mixed $value
	 */
	public static function before_option( $name, $value = array() ): void {
		if ( 'sticky_posts' === $name ) {
			$old = wp_parse_id_list( get_option( $name ) ?: array() );
			$new = wp_parse_id_list( $value ?: array() );
			foreach ( array_merge( array_diff( $old, $new ), array_diff( $new, $old ) ) as $id ) {
				self::record( $id );
			}
		}
	}

	/** Whether a change to the post is reported with snapshots. For a site-wide type, this call purges everything instead. */
	private static function needs_snapshot( int $id ): bool {
		$post = $id > 0 ? get_post( $id ) : null;
		if ( ! $post || ! self::is_site_wide( $post->post_type ) ) {
			return $post && Post_Snapshot::is_visible( $post );
		}
		// Opening the block editor creates an empty global styles post.
		$is_blank = 'wp_global_styles' === $post->post_type && ! preg_match( '/"(styles|settings)"/', $post->post_content );
		if ( 'publish' === $post->post_status && ! $is_blank ) {
			Webhook_Dispatcher::purge_all( $post->post_type );
		}
		return false;
	}

	/**
	 * Like record(), for a post that is being unpublished or deleted.
	 * Even if this same request published the post, the frontend may have cached it since.
	 */
	private static function record_before_removal( WP_Post $post ): void {
		if ( Webhook_Dispatcher::needs_details() && self::needs_snapshot( $post->ID ) ) {
			$snapshots = Webhook_Dispatcher::changes()->snapshots( $post->ID );
			if ( ! end( $snapshots ) ) {
				Webhook_Dispatcher::changes()->add_snapshot( $post->ID, Post_Snapshot::take( $post->ID ) );
			}
			self::record_attachments( $post );
		}
	}

	/** The URLs of descendants contain the post's slug, even if the post is a draft. */
	private static function record_descendants( WP_Post $post ): void {
		$seen    = array( $post->ID );
		$parents = is_post_type_hierarchical( $post->post_type ) ? $seen : array();
		while ( $parents && Webhook_Dispatcher::needs_details() ) {
			$parents = array_diff( self::children( $parents, $post->post_type ), $seen );
			$seen    = array_merge( $seen, $parents );
			array_map( array( self::class, 'record' ), $parents );
		}
	}

	/** An attachment page gets its URL and its status from the parent post. */
	private static function record_attachments( WP_Post $post ): void {
		if ( Webhook_Dispatcher::needs_details() ) {
			array_map( array( self::class, 'record' ), self::children( array( $post->ID ), 'attachment' ) );
		}
	}

	/** @return int[] */
	private static function children( array $parents, string $type ): array {
		global $wpdb;

		$list = implode( ',', wp_parse_id_list( $parents ) );
		$ids  = $wpdb->get_col( $wpdb->prepare( "SELECT ID FROM $wpdb->posts WHERE post_type = %s AND post_parent IN ($list)", $type ) );
		return array_map( 'intval', $ids );
	}
}
