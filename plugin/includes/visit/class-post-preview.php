<?php
/**
 * Creates and checks the preview links that let the frontend show drafts and unsaved changes.
 *
 * @package WP_Node
 */

namespace WP_Node;

use WP_Post;

/** A token holds a post id, the editor's id and an expiry. Only this site can sign or verify a token. */
final class Post_Preview {
	private const QUERY_PARAM    = 'wp-node-preview';
	private const TOKEN_LIFETIME = 15 * MINUTE_IN_SECONDS;

	/** The post that this request may show, whatever its status. */
	private static int $post_id = 0;

	public static function register(): void {
		Safe_Hooks::add( 'preview_post_link', array( self::class, 'filter_link' ), PHP_INT_MAX, 2 );
		add_action( 'template_redirect', array( self::class, 'redirect_to_frontend' ), 0 );
	}

	/**
	 * @param string|null      $link
	 * @param WP_Post|int|null $post
	 * @return string|null
	 */
	public static function filter_link( $link, $post = null ) {
		$post     = $post ? get_post( $post ) : null;
		$is_ready = $link && $post && Settings::is_complete() && current_user_can( 'edit_post', $post->ID );
		if ( ! $is_ready ) {
			return $link;
		}
		// The classic editor passes its unsaved featured image in the link.
		wp_parse_str( (string) wp_parse_url( $link, PHP_URL_QUERY ), $given );
		$claims = $post->ID . '.' . get_current_user_id() . '.' . ( time() + self::TOKEN_LIFETIME );
		$token  = $claims . '.' . self::sign( $claims );
		$args   = array( self::QUERY_PARAM => $token ) + wp_array_slice_assoc( $given, array( '_thumbnail_id' ) );
		return add_query_arg( urlencode_deep( $args ), Settings::frontend() . '/' );
	}

	/** For a draft, the block editor builds its own preview link, which leads to a PHP page. */
	public static function redirect_to_frontend(): void {
		$post        = is_preview() ? get_queried_object() : null;
		$current_url = add_query_arg( array() );
		$link        = $post instanceof WP_Post ? self::filter_link( $current_url, $post ) : $current_url;
		if ( $link !== $current_url ) {
			nocache_headers();
			wp_redirect( $link );
			exit;
		}
	}

	public static function is_previewing( WP_Post $post ): bool {
		return self::$post_id === $post->ID;
	}

	/** Makes the visit's main query return the token's post, with its unsaved changes. */
	public static function start( string $token, int $thumbnail ): void {
		add_filter(
			'request',
			static function () use ( $token, $thumbnail ): array {
				list( $id, $editor ) = self::verify( $token );
				self::$post_id       = $id;
				self::apply_autosave( $id, $editor, $thumbnail );
				$type = get_post_type( $id );
				return 'page' === $type ? array( 'page_id' => $id ) : array(
					'p'         => $id,
					'post_type' => $type,
				);
			},
			PHP_INT_MAX
		);
	}

	/** @return int[] The post's and the editor's ids. */
	private static function verify( string $token ): array {
		list( $id, $editor, $expires, $signature ) = array_pad( explode( '.', $token, 4 ), 4, '' );
		$is_valid = hash_equals( self::sign( "$id.$editor.$expires" ), $signature ) && (int) $expires >= time()
			&& user_can( (int) $editor, 'edit_post', (int) $id ) && 'trash' !== get_post_status( (int) $id );
		if ( ! $is_valid ) {
			Visit::send( array( 'kind' => 'refused' ) );
			exit;
		}
		return array( (int) $id, (int) $editor );
	}

	private static function apply_autosave( int $id, int $editor, int $thumbnail ): void {
		// Field plugins read these to show a preview's unsaved values.
		$_GET['preview']    = 'true';
		$_GET['preview_id'] = (string) $id;

		$post     = clone get_post( $id );
		$autosave = wp_get_post_autosave( $id, $editor );
		$is_newer = $autosave && $autosave->post_modified >= $post->post_modified;
		foreach ( $is_newer ? array( 'post_title', 'post_content', 'post_excerpt' ) : array() as $field ) {
			$post->$field = $autosave->$field;
		}
		// The post is shown as it will look when published. Only the main query gets this copy.
		$post->post_status   = 'publish';
		$post->post_password = '';
		$post->post_name     = $post->post_name ?: sanitize_title( $post->post_title );

		$swap = static fn ( array $posts, \WP_Query $query ): array => $query->is_main_query() && $query->is_singular()
			? array( $post )
			: $posts;
		add_filter( 'posts_results', $swap, PHP_INT_MAX, 2 );

		$may_use = $thumbnail < 0 || ( wp_attachment_is_image( $thumbnail ) && user_can( $editor, 'read_post', $thumbnail ) );
		$unsaved = $thumbnail && $may_use ? array( '_thumbnail_id' => array( max( 0, $thumbnail ) ) ) : array();
		if ( $is_newer && function_exists( 'wp_post_revision_meta_keys' ) ) {
			$unsaved += wp_array_slice_assoc( get_post_meta( $autosave->ID ), wp_post_revision_meta_keys( $post->post_type ) );
		}
		$meta = static fn ( $value, $owner, $key ) => $owner === $id && isset( $unsaved[ $key ] )
			? array_map( 'maybe_unserialize', $unsaved[ $key ] )
			: $value;
		add_filter( 'get_post_metadata', $meta, 10, 3 );
	}

	private static function sign( string $claims ): string {
		return hash_hmac( 'sha256', "preview.$claims", Settings::secret() . wp_salt() );
	}
}
