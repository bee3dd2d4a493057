<?php
/**
 * Turns posts, terms and users into the records that the frontend caches.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;
use WP_Term;
use WP_User;

final class Record_Serializer {
	/** The fields that lists and links need. This is cheap, because no filter runs on the content or the excerpt. */
	public static function summary( WP_Post $post ): array {
		$terms = array();
		foreach ( Content_Visibility::taxonomies_of( $post->post_type ) as $name ) {
			$found          = get_the_terms( $post, $name );
			$terms[ $name ] = is_array( $found ) ? array_values( wp_list_pluck( $found, 'term_id' ) ) : array();
		}
		$format = get_post_format( $post );
		return array(
			'id'          => $post->ID,
			'type'        => $post->post_type,
			'status'      => $post->post_status,
			'slug'        => $post->post_name,
			'link'        => get_permalink( $post ),
			'date'        => $post->post_date,
			'dateGmt'     => get_post_time( 'Y-m-d H:i:s', true, $post ) ?: get_gmt_from_date( $post->post_date ),
			'modified'    => $post->post_modified,
			'modifiedGmt' => $post->post_modified_gmt,
			'title'       => apply_filters( 'the_title', $post->post_title, $post->ID ),
			'isProtected' => post_password_required( $post ),
			'author'      => (int) $post->post_author,
			'parent'      => $post->post_parent,
			'menuOrder'   => $post->menu_order,
			'thumbnail'   => (int) get_post_thumbnail_id( $post ),
			'sticky'      => is_sticky( $post->ID ),
			'format'      => post_type_supports( $post->post_type, 'post-formats' ) ? ( $format ?: 'standard' ) : '',
			'terms'       => (object) $terms,
		);
	}

	/** Every field except the content, which is rendered only for a view that prints it. */
	public static function post( WP_Post $post ): array {
		return Content_Renderer::with_post( $post, static fn (): array => self::summary( $post ) + self::details( $post ) );
	}

	private static function details( WP_Post $post ): array {
		$is_locked = post_password_required( $post );
		$excerpt   = (string) get_the_excerpt( $post );
		$details   = array(
			'guid'          => get_the_guid( $post ),
			'excerpt'       => 'attachment' === $post->post_type && ! $is_locked ? $post->post_excerpt : $excerpt,
			'hasExcerpt'    => ! $is_locked && '' !== $post->post_excerpt,
			'commentStatus' => comments_open( $post ) ? 'open' : 'closed',
			'pingStatus'    => pings_open( $post ) ? 'open' : 'closed',
			'template'      => (string) get_page_template_slug( $post ),
			'meta'          => $is_locked ? (object) array() : Custom_Fields::meta( 'post', $post->ID, $post->post_type ),
			'printed'       => array(
				'title'        => get_the_title( $post ),
				// Membership plugins hide the text in this filter, and not in get_the_excerpt().
				'excerpt'      => Block_Theme_Content_Filters::apply(
					'core/post-excerpt',
					(string) apply_filters( 'the_excerpt', $excerpt )
				),
				// The class "sticky" depends on the page, and many pages may share this record.
				'classes'      => array_values( array_diff( get_post_class( '', $post ), array( 'sticky' ) ) ),
				'parts'        => count( generate_postdata( $post )['pages'] ?? array( '' ) ),
				'commentCount' => (int) get_comments_number( $post ),
			),
		) + ( $is_locked ? array( 'fields' => (object) array() ) : Custom_Fields::acf( $post ) );
		return 'attachment' === $post->post_type ? $details + array( 'file' => self::file( $post ) ) : $details;
	}

	private static function file( WP_Post $post ): array {
		$meta  = wp_get_attachment_metadata( $post->ID ) ?: array();
		$names = array_keys( $meta['sizes'] ?? array() );
		$sizes = array();
		foreach ( $names ? array_merge( $names, array( 'full' ) ) : array() as $name ) {
			$image     = wp_get_attachment_image_src( $post->ID, $name );
			$size_meta = $meta['sizes'][ $name ] ?? $meta;
			if ( $image ) {
				$sizes[ $name ] = array(
					'url'    => $image[0],
					'width'  => (int) ( $size_meta['width'] ?? $image[1] ),
					'height' => (int) ( $size_meta['height'] ?? $image[2] ),
				);
			}
		}
		return array(
			'url'      => (string) wp_get_attachment_url( $post->ID ),
			'mimeType' => $post->post_mime_type,
			'alt'      => wp_strip_all_tags( (string) get_post_meta( $post->ID, '_wp_attachment_image_alt', true ) ),
			'width'    => (int) ( $meta['width'] ?? 0 ),
			'height'   => (int) ( $meta['height'] ?? 0 ),
			'sizes'    => (object) $sizes,
		);
	}

	public static function term( WP_Term $term ): array {
		$link = get_term_link( $term );
		return array(
			'id'          => $term->term_id,
			'taxonomy'    => $term->taxonomy,
			'slug'        => $term->slug,
			'link'        => is_string( $link ) ? $link : '',
			'name'        => $term->name,
			'description' => $term->description,
			'parent'      => $term->parent,
			'count'       => $term->count,
			'meta'        => Custom_Fields::meta( 'term', $term->term_id, $term->taxonomy ),
		) + Custom_Fields::acf( $term );
	}

	public static function user( WP_User $user ): array {
		return array(
			'id'          => $user->ID,
			'slug'        => $user->user_nicename,
			'link'        => get_author_posts_url( $user->ID, $user->user_nicename ),
			'name'        => $user->display_name,
			'description' => (string) get_the_author_meta( 'description', $user->ID ),
			'url'         => $user->user_url,
			'avatar'      => get_option( 'show_avatars' ) ? (string) get_avatar_url( $user->ID ) : '',
			'meta'        => Custom_Fields::meta( 'user', $user->ID, 'user' ),
		) + Custom_Fields::acf( $user );
	}

	/** The terms, authors and featured images of these post records. Sending them now saves the view further requests. */
	public static function related( array $posts ): array {
		$ids    = static fn ( array $list ): array => array_values( array_unique( array_filter( $list ) ) );
		$images = $ids( array_column( $posts, 'thumbnail' ) );
		$terms  = array();
		foreach ( $posts as $post ) {
			$terms = array_merge( $terms, ...array_values( (array) $post['terms'] ) );
		}
		_prime_post_caches( $images, false );
		update_termmeta_cache( $ids( $terms ) );

		$found  = static fn ( string $get, array $list ): array => array_values( array_filter( array_map( $get, $list ) ) );
		$images = array_filter( $found( 'get_post', $images ), static fn ( WP_Post $image ): bool => 'attachment' === $image->post_type );
		return array(
			'posts' => self::with_cache_tags( 'post', array_values( $images ) ),
			'terms' => self::with_cache_tags( 'term', $found( 'get_term', $ids( $terms ) ) ),
			'users' => self::with_cache_tags( 'user', $found( 'get_userdata', $ids( array_column( $posts, 'author' ) ) ) ),
		);
	}

	/** The frontend caches each related record by itself. The response that brings them depends on them too. */
	private static function with_cache_tags( string $method, array $objects ): array {
		$record  = static fn ( object $object ): array => Read_Recorder::record( array( self::class, $method ), $object );
		$records = array_map( $record, $objects );
		Read_Recorder::add( ...array_merge( ...array_column( $records, 'cacheTags' ) ) );
		return $records;
	}
}
