<?php
/**
 * The changed posts, terms and users that the frontend has not been told about yet.
 *
 * @package WP_Node
 */

namespace WP_Node;

/**
 * Only a post's earlier snapshots are stored. Each delivery attempt takes the current snapshot, so a retry is never out of date.
 * The property names are the stored format. In that format and in the protocol, snapshots are called `places`.
 */
final class Change_Set {
	/** With more entries than this, purging everything is cheaper for both WordPress and the frontend. */
	public const MAX_ENTRIES = 100;

	private bool $all = false;

	/** By post id: `places` (the snapshots, oldest first), and the flags `meta` and `comments`. */
	private array $posts = array();

	/** By term id, in the format of the webhook body. */
	private array $terms = array();

	/** User ids, keyed by themselves so that each appears once. */
	private array $users = array();

	public static function everything(): self {
		$changes = new self();
		$changes->add_all();
		return $changes;
	}

	/** The inverse of to_array(). Throws a TypeError if the array has another format. */
	public static function from_array( array $stored ): self {
		$changes = new self();
		$changes->merge_array( $stored );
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

	/** The snapshots recorded for a post, oldest first. Null stands for a time when visitors could not see the post. */
	public function snapshots( int $id ): array {
		return $this->posts[ $id ]['places'] ?? array();
	}

	public function add_all(): void {
		$this->all   = true;
		$this->posts = array();
		$this->terms = array();
		$this->users = array();
	}

	public function add_snapshot( int $id, ?array $snapshot ): void {
		$this->set_snapshots( $id, self::append_if_changed( $this->snapshots( $id ), $snapshot ) );
	}

	public function set_snapshots( int $id, array $snapshots ): void {
		$this->posts[ $id ]['places'] = $snapshots;
		$this->enforce_limit();
	}

	/** Sets the flag `meta` or `comments`, if the post is in this set. */
	public function flag( int $id, string $flag ): void {
		if ( isset( $this->posts[ $id ] ) ) {
			$this->posts[ $id ][ $flag ] = true;
		}
	}

	public function add_term( int $id, string $taxonomy, string $slug, array $ancestors, array $types ): void {
		$ancestors          = array_values( wp_parse_id_list( array_merge( $this->terms[ $id ]['ancestors'] ?? array(), $ancestors ) ) );
		$this->terms[ $id ] = compact( 'id', 'taxonomy', 'slug', 'ancestors', 'types' );
		$this->enforce_limit();
	}

	public function add_user( int $id ): void {
		$this->users[ $id ] = $id;
		$this->enforce_limit();
	}

	public function merge( self $later ): void {
		$this->merge_array( $later->to_array() );
	}

	/** The body of the webhook request. */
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
			'posts'    => array_map( array( $this, 'post_details' ), array_keys( $this->posts ) ),
			'terms'    => array_values( $this->terms ),
		);
		return $body;
	}

	private function post_details( int $id ): array {
		$snapshots = self::append_if_changed( $this->snapshots( $id ), Post_Snapshot::take( $id ) );
		$last      = array_key_last( $snapshots );
		foreach ( array_filter( $snapshots ) as $index => $snapshot ) {
			// An empty array would be encoded as a JSON list.
			$snapshots[ $index ]['terms']  = (object) ( $snapshot['terms'] ?? array() );
			$snapshots[ $index ]['beside'] = $index === $last ? Post_Snapshot::adjacent_dates( $snapshot ) : array();
		}
		return array(
			'id'     => $id,
			'places' => $snapshots,
		) + $this->posts[ $id ];
	}

	private function merge_array( array $other ): void {
		if ( false !== ( $other['all'] ?? null ) ) {
			$this->add_all();
			return;
		}
		foreach ( self::array_field( $other, 'posts' ) as $id => $post ) {
			foreach ( self::array_field( $post, 'places' ) as $snapshot ) {
				$this->add_snapshot( $id, $snapshot );
			}
			foreach ( array_intersect( array( 'meta', 'comments' ), array_keys( $post ) ) as $flag ) {
				$this->flag( $id, $flag );
			}
		}
		foreach ( self::array_field( $other, 'terms' ) as $id => $term ) {
			$this->add_term( $id, $term['taxonomy'] ?? null, $term['slug'] ?? null, $term['ancestors'] ?? null, $term['types'] ?? null );
		}
		foreach ( self::array_field( $other, 'users' ) as $id ) {
			$this->add_user( $id );
		}
	}

	private function enforce_limit(): void {
		$snapshots = array_sum( array_map( 'count', array_column( $this->posts, 'places' ) ) );
		if ( $this->all || $snapshots + count( $this->terms ) + count( $this->users ) > self::MAX_ENTRIES ) {
			$this->add_all();
		}
	}

	private static function array_field( array $record, string $name ): array {
		return $record[ $name ] ?? null;
	}

	private static function append_if_changed( array $snapshots, ?array $snapshot ): array {
		return $snapshots && end( $snapshots ) === $snapshot ? $snapshots : array_merge( $snapshots, array( $snapshot ) );
	}
}
