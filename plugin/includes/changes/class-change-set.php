<?php
/**
 * What the frontend has yet to hear of.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** It holds the places that posts had. Their current ones are looked up for each attempt, so that a retry is never out of date. */
final class Change_Set {
	/** With more to say than this, purging everything is cheaper for both sides. */
	public const LIMIT = 100;

	private bool $all = false;

	/** By id: `places`, oldest first, and the flags `meta` and `comments`. */
	private array $posts = array();

	/** By id, as they are sent. */
	private array $terms = array();

	/** Ids, by id. */
	private array $users = array();

	public static function everything(): self {
		$changes = new self();
		$changes->add_all();
		return $changes;
	}

	/** The inverse of to_array(). It throws a TypeError at anything else. */
	public static function from_array( array $stored ): self {
		$changes = new self();
		$changes->add_array( $stored );
		return $changes;
	}

	public function to_array(): array {
		return get_object_vars( $this );
	}

	public function is_all(): bool {
		return $this->all;
	}

	public function is_empty(): bool {
		return ! $this->all && 0 === $this->count();
	}

	/** How many posts, terms and users have changed. */
	public function count(): int {
		return count( $this->posts ) + count( $this->terms ) + count( $this->users );
	}

	/** The places recorded for a post, oldest first. */
	public function places( int $id ): array {
		return $this->posts[ $id ]['places'] ?? array();
	}

	public function add_all(): void {
		$this->all   = true;
		$this->posts = array();
		$this->terms = array();
		$this->users = array();
	}

	public function add_place( int $id, ?array $place ): void {
		$this->set_places( $id, self::followed_by( $this->places( $id ), $place ) );
	}

	public function set_places( int $id, array $places ): void {
		$this->posts[ $id ]['places'] = $places;
		$this->keep_small();
	}

	/** Sets `meta` or `comments`, if the post is among the changes. */
	public function flag( int $id, string $flag ): void {
		if ( isset( $this->posts[ $id ] ) ) {
			$this->posts[ $id ][ $flag ] = true;
		}
	}

	public function add_term( int $id, string $taxonomy, string $slug, array $ancestors, array $types ): void {
		$ancestors          = array_values( wp_parse_id_list( array_merge( $this->terms[ $id ]['ancestors'] ?? array(), $ancestors ) ) );
		$this->terms[ $id ] = compact( 'id', 'taxonomy', 'slug', 'ancestors', 'types' );
		$this->keep_small();
	}

	public function add_user( int $id ): void {
		$this->users[ $id ] = $id;
		$this->keep_small();
	}

	public function add_later( self $later ): void {
		$this->add_array( $later->to_array() );
	}

	/** The body of a delivery. */
	public function to_body(): array {
		if ( $this->all ) {
			return array( 'all' => true );
		}
		$body            = array_filter(
			array(
				'posts' => array_keys( $this->posts ),
				'terms' => array_keys( $this->terms ),
				'users' => array_keys( $this->users ),
			)
		);
		$body['details'] = array(
			'protocol' => PROTOCOL,
			'posts'    => array_map( array( $this, 'describe_post' ), array_keys( $this->posts ) ),
			'terms'    => array_values( $this->terms ),
		);
		return $body;
	}

	private function describe_post( int $id ): array {
		$places = self::followed_by( $this->places( $id ), Post_Snapshot::of( $id ) );
		$last   = array_key_last( $places );
		foreach ( array_filter( $places ) as $index => $place ) {
			// An empty array would be sent as a list.
			$places[ $index ]['terms']  = (object) ( $place['terms'] ?? array() );
			$places[ $index ]['beside'] = $index === $last ? Post_Snapshot::beside( $place ) : array();
		}
		return compact( 'id', 'places' ) + $this->posts[ $id ];
	}

	private function add_array( array $other ): void {
		if ( false !== ( $other['all'] ?? null ) ) {
			$this->add_all();
			return;
		}
		foreach ( self::field( $other, 'posts' ) as $id => $post ) {
			foreach ( self::field( $post, 'places' ) as $place ) {
				$this->add_place( $id, $place );
			}
			foreach ( array_intersect( array( 'meta', 'comments' ), array_keys( $post ) ) as $flag ) {
				$this->flag( $id, $flag );
			}
		}
		foreach ( self::field( $other, 'terms' ) as $id => $term ) {
			$this->add_term( $id, $term['taxonomy'] ?? null, $term['slug'] ?? null, $term['ancestors'] ?? null, $term['types'] ?? null );
		}
		foreach ( self::field( $other, 'users' ) as $id ) {
			$this->add_user( $id );
		}
	}

	private function keep_small(): void {
		$places = array_sum( array_map( 'count', array_column( $this->posts, 'places' ) ) );
		if ( $this->all || $places + count( $this->terms ) + count( $this->users ) > self::LIMIT ) {
			$this->add_all();
		}
	}

	private static function field( array $record, string $name ): array {
		return $record[ $name ] ?? null;
	}

	private static function followed_by( array $places, ?array $place ): array {
		return $places && end( $places ) === $place ? $places : array_merge( $places, array( $place ) );
	}
}
