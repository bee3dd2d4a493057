<?php
/**
 * The changes that the frontend has not been told about yet.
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

	/** What the frontend does with the entries that read a tag. "Or" applies when most pages read it. */
	public const PURGE                = 'purge';
	public const PURGE_OR_EXPIRE      = 'purgeOrExpire';
	public const PURGE_OR_EXPIRE_SOON = 'purgeOrExpireSoon';
	public const EXPIRE               = 'expire';
	public const EXPIRE_SOON          = 'expireSoon';

	private const MAX_TAGS   = 500;
	private const MAX_CAUSES = 8;

	private bool $all = false;

	/** By post id: `places` (the snapshots, oldest first), and the flags `meta` and `comments`. */
	private array $posts = array();

	/** By term id, in the format of the webhook body. */
	private array $terms = array();

	/** User ids, keyed by themselves so that each appears once. */
	private array $users = array();

	/** Lists of cache tags, by one of the actions above. */
	private array $writes = array();

	/** What other plugins have asked to purge. */
	private array $tags  = array();
	private array $paths = array();

	/** For the settings page. */
	private array $causes  = array();
	private array $authors = array();

	public static function everything( string $cause = '' ): self {
		$changes = new self();
		$changes->add_cause( $cause );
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
		return ! $this->is_urgent() && ! $this->writes;
	}

	/** Whether the set has more than bookkeeping. */
	public function is_urgent(): bool {
		$actions = array_diff( array_keys( $this->writes ), array( self::EXPIRE_SOON ) );
		return $this->all || $this->count() > 0 || $this->tags || $this->paths || $actions;
	}

	/** @return string[] The first few names of what has changed. */
	public function causes(): array {
		$records = array_merge(
			array_map( array( Cache_Tags::class, 'post' ), array_keys( $this->posts ) ),
			array_map( array( Cache_Tags::class, 'term' ), array_keys( $this->terms ) ),
			array_map( array( Cache_Tags::class, 'user' ), array_keys( $this->users ) )
		);
		return array_slice( self::union( $records, array_merge( $this->causes, $this->tags, $this->paths ) ), 0, self::MAX_CAUSES );
	}

	/** @return string[] */
	public function authors(): array {
		return $this->authors;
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
		$this->causes = $this->causes();
		$this->all    = true;
		$this->posts  = array();
		$this->terms  = array();
		$this->users  = array();
		$this->writes = array();
		$this->tags   = array();
		$this->paths  = array();
	}

	/** @param string[] $tags */
	public function add_writes( string $action, array $tags ): void {
		$merged = self::union( $this->writes[ $action ] ?? array(), $tags );
		$is_all = count( $merged ) > self::MAX_TAGS || in_array( Cache_Tags::SITE, $merged, true );
		if ( $this->all || ( $is_all && self::PURGE === $action ) ) {
			$this->add_all();
		} elseif ( $merged ) {
			$this->writes[ $action ] = count( $merged ) > self::MAX_TAGS ? array( Cache_Tags::SITE ) : $merged;
		}
	}

	public function add_tag( string $tag ): void {
		$this->tags = self::union( $this->tags, array( $tag ) );
		$this->enforce_limit();
	}

	public function add_path( string $path ): void {
		$this->paths = self::union( $this->paths, array( $path ) );
		$this->enforce_limit();
	}

	public function add_cause( string $cause ): void {
		$this->causes = array_slice( self::union( $this->causes, array( $cause ) ), 0, self::MAX_CAUSES );
	}

	public function add_author( string $author ): void {
		$this->authors = array_slice( self::union( $this->authors, array( $author ) ), 0, self::MAX_CAUSES );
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
				'tags'  => $this->tags,
				'paths' => $this->paths,
			)
		);
		$body['details'] = array(
			'protocol' => PROTOCOL,
			'posts'    => array_map( array( $this, 'post_details' ), array_keys( $this->posts ) ),
			'terms'    => array_values( $this->terms ),
		) + array_filter( array( 'writes' => $this->writes ) );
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

	/** Release 0.1.0 stored only `all`, `posts`, `terms` and `users`. */
	private function merge_array( array $other ): void {
		array_map( array( $this, 'add_cause' ), $other['causes'] ?? array() );
		array_map( array( $this, 'add_author' ), $other['authors'] ?? array() );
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
		array_map( array( $this, 'add_tag' ), $other['tags'] ?? array() );
		array_map( array( $this, 'add_path' ), $other['paths'] ?? array() );
		foreach ( $other['writes'] ?? array() as $action => $tags ) {
			$this->add_writes( $action, $tags );
		}
	}

	private function enforce_limit(): void {
		$snapshots = array_sum( array_map( 'count', array_column( $this->posts, 'places' ) ) );
		$entries   = $snapshots + count( $this->terms ) + count( $this->users ) + count( $this->tags ) + count( $this->paths );
		if ( $this->all || $entries > self::MAX_ENTRIES ) {
			$this->add_all();
		}
	}

	/** @return string[] */
	private static function union( array $list, array $more ): array {
		return array_values( array_unique( array_filter( array_merge( $list, array_values( $more ) ), 'strlen' ) ) );
	}

	private static function array_field( array $record, string $name ): array {
		return $record[ $name ] ?? null;
	}

	private static function append_if_changed( array $snapshots, ?array $snapshot ): array {
		return $snapshots && end( $snapshots ) === $snapshot ? $snapshots : array_merge( $snapshots, array( $snapshot ) );
	}
}
