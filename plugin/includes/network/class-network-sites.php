<?php
/**
 * Lists the sites of a network, each with its frontend's URL.
 *
 * @package WP_Node
 */

namespace WP_Node;

final class Network_Sites {
	/** A copy of the sites' own frontend URLs, by id, so that the list needs no query for each site. */
	private const OPTION = 'wp_node_site_urls';

	private const MAX_SITES = 5000;

	/** The URL that follows from the network's: the same folder, or the same subdomain. Empty for any other domain. */
	public static function default_frontend( string $domain, string $path ): string {
		$frontend = Network_Settings::frontend();
		$network  = get_network();
		$folder   = untrailingslashit( '/' . substr( $path, strlen( $network->path ) ) );
		if ( '' === $frontend || $domain === $network->domain ) {
			return $frontend ? $frontend . $folder : '';
		}
		$parent = preg_quote( preg_replace( '/^www\./', '', $network->domain ), '/' );
		return preg_match( "/^(.+\.)$parent$/D", $domain, $match )
			? preg_replace( '~(?<=://)(?:www\.)?~', $match[1], $frontend, 1 ) . $folder
			: '';
	}

	public static function describe(): array {
		global $wpdb;

		$query  = "SELECT blog_id, domain, path, archived + spam + deleted AS closed FROM $wpdb->blogs WHERE site_id = %d ORDER BY blog_id";
		$rows   = $wpdb->get_results( $wpdb->prepare( "$query LIMIT %d", get_current_network_id(), self::MAX_SITES ) );
		$urls   = self::own_urls( array_column( $rows, 'blog_id' ) );
		$scheme = wp_parse_url( (string) get_option( 'home' ), PHP_URL_SCHEME );
		$sites  = array_map(
			static fn ( object $row ): array => array(
				'id'       => (int) $row->blog_id,
				'home'     => untrailingslashit( "$scheme://$row->domain$row->path" ),
				'frontend' => $urls[ $row->blog_id ] ?? self::default_frontend( $row->domain, $row->path ),
				'isClosed' => $row->closed > 0,
			),
			$rows
		);
		return array(
			'current' => get_current_blog_id(),
			'sites'   => $sites,
			'digest'  => md5( (string) wp_json_encode( $sites ) ),
		);
	}

	/** Makes the next list read each site's setting again. */
	public static function forget_urls(): void {
		delete_site_option( self::OPTION );
	}

	private static function own_urls( array $ids ): array {
		$stored = get_site_option( self::OPTION );
		if ( 1 === ( $stored['version'] ?? null ) ) {
			return $stored['urls'];
		}
		$url_of = static fn ( $id ): string => untrailingslashit( (string) ( get_blog_option( $id, Settings::OPTION )['url'] ?? '' ) );
		$urls   = array_filter( array_map( $url_of, array_combine( $ids, $ids ) ) );
		update_site_option( self::OPTION, array( 'version' => 1 ) + compact( 'urls' ) );
		return $urls;
	}
}
