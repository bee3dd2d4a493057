<?php
/**
 * Meta keys whose changes purge nothing.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Ignored_Meta {
	/** Whether a meta key of a post, term or comment holds internal data that no page shows. */
	public static function matches( string $key, string $object_type ): bool {
		$ignored = array(
			'_edit_lock',
			'_edit_last',
			'_crdt_document',
			'_pingme',
			'_encloseme',
			'_trackbackme',
			'_oembed_*',
			'_wp_old_slug',
			'_wp_old_date',
			'_wp_desired_post_slug',
			'_wp_trash_meta_*',
			'akismet_*',
		);
		return Wildcard_List::matches( (array) apply_filters( 'wp_node_ignored_meta', $ignored, $object_type ), $key );
	}
}
