<?php
/**
 * Functions with which other plugins purge the frontend. The purge is sent when the request ends.
 *
 * @package WP_Node
 */

use WP_Node\Cache_Tags;
use WP_Node\Post_Watcher;
use WP_Node\Safe_Hooks;
use WP_Node\Urls;
use WP_Node\Webhook_Dispatcher;

/** Purges every page that shows a post. */
function wp_node_purge_post( int $id ): void {
	Safe_Hooks::watch( static fn () => Post_Watcher::record_meta( $id ) );
	wp_node_purge_tag( Cache_Tags::post( $id ) );
}

/** Purges one page, given by its path, such as "/about/", or by its URL on WordPress or on the frontend. */
function wp_node_purge_path( string $path ): void {
	$url  = wp_parse_url( Urls::to_frontend( $path ) ) ?: array();
	$page = ( $url['path'] ?? '/' ) . ( isset( $url['query'] ) ? "?{$url['query']}" : '' );
	Safe_Hooks::watch( static fn () => Webhook_Dispatcher::changes()->add_path( $page ) );
}

/** Purges every cache entry with a tag, such as one that a composer names. */
function wp_node_purge_tag( string $tag ): void {
	Safe_Hooks::watch( static fn () => Webhook_Dispatcher::changes()->add_tag( $tag ) );
}

/** Purges everything. */
function wp_node_purge_all(): void {
	Safe_Hooks::watch( static fn () => Webhook_Dispatcher::purge_all( 'wp_node_purge_all()' ) );
}
