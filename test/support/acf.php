<?php
/**
 * Stands in for the functions of Secure Custom Fields that wp-node calls. A value is stored whole, under its field's name.
 */

const STAND_IN_FIELDS = array(
	'title'  => array( 'type' => 'text' ),
	'link'   => array( 'type' => 'page_link' ),
	'posts'  => array( 'type' => 'relationship', 'return_format' => 'object' ),
	'topic'  => array( 'type' => 'taxonomy', 'return_format' => 'object', 'field_type' => 'select' ),
	'writer' => array( 'type' => 'user', 'return_format' => 'object' ),
	'photo'  => array( 'type' => 'image', 'return_format' => 'id', 'api_key' => 'SECRET' ),
	'rows'   => array( 'type' => 'repeater', 'members' => array( 'title', 'link', 'posts', 'photo' ) ),
);

function acf_get_field( string $selector ): ?array {
	$name  = preg_replace( '/^field_/', '', $selector );
	$field = STAND_IN_FIELDS[ $name ] ?? null;
	$subs  = isset( $field['members'] ) ? array( 'sub_fields' => array_map( 'acf_get_field', $field['members'] ) ) : array();
	return $field ? $field + $subs + array( 'key' => "field_$name", 'name' => $name, 'label' => ucfirst( $name ) ) : null;
}

function acf_get_field_groups(): array {
	return array( array( 'key' => 'group_all' ) );
}

function acf_get_fields(): array {
	return array_map( 'acf_get_field', array_keys( STAND_IN_FIELDS ) );
}

function stand_in_stored( string $name, $owner ) {
	if ( ! $owner && isset( $GLOBALS['stand_in_block'] ) ) {
		return $GLOBALS['stand_in_block'][ $name ] ?? null;
	}
	if ( 'option' === $owner ) {
		return get_option( "options_$name", null );
	}
	$id = $owner instanceof WP_Post ? $owner->ID : ( $owner ?: get_the_ID() );
	if ( is_numeric( $id ) && isset( $_GET['preview'] ) && (int) ( $_GET['preview_id'] ?? 0 ) === (int) $id ) {
		$id = array_key_first( wp_get_post_revisions( $id ) );
	}
	return is_numeric( $id ) ? get_metadata( 'post', $id, $name )[0] ?? null : null;
}

function stand_in_format( array $field, $value ) {
	$row     = fn ( array $cells ) => array_combine(
		$field['members'],
		array_map( fn ( array $sub ) => stand_in_format( $sub, $cells[ $sub['key'] ] ?? null ), $field['sub_fields'] )
	);
	$formats = array(
		'page_link'    => 'get_permalink',
		'taxonomy'     => 'get_term',
		'user'         => 'get_userdata',
		'image'        => 'intval',
		'relationship' => fn ( array $ids ) => array_map( 'get_post', $ids ),
		'repeater'     => fn ( array $rows ) => array_map( $row, $rows ),
	);
	return $value && isset( $formats[ $field['type'] ] ) ? $formats[ $field['type'] ]( $value ) : $value;
}

function get_field_object( string $selector, $owner = false, bool $format = true ) {
	$field = acf_get_field( $selector );
	$value = stand_in_stored( $field['name'] ?? $selector, $owner );
	return $field ? $field + array( 'value' => $format ? stand_in_format( $field, $value ) : $value ) : false;
}

/** Like the real one, this reads any meta key or option that is not a field. */
function get_field( string $selector, $owner = false, bool $format = true ) {
	return get_field_object( $selector, $owner, $format )['value'] ?? stand_in_stored( $selector, $owner );
}

function the_field( string $selector, $owner = false, bool $format = true ): void {
	echo wp_kses_post( get_field( $selector, $owner, $format ) );
}

function get_fields( $owner = false, bool $format = true ) {
	$names = array_keys( STAND_IN_FIELDS );
	return array_filter( array_combine( $names, array_map( fn ( $name ) => get_field( $name, $owner, $format ), $names ) ) ) ?: false;
}

function get_field_objects( $owner = false, bool $format = true ) {
	$names = array_keys( get_fields( $owner, $format ) ?: array() );
	return array_combine( $names, array_map( fn ( $name ) => get_field_object( $name, $owner, $format ), $names ) );
}

function acf_has_block_type( string $name ): bool {
	return 'acf/hero' === $name;
}

function acf_get_block_id(): string {
	return 'hero';
}

function acf_ensure_block_id_prefix( string $id ): string {
	return "block_$id";
}

function acf_setup_meta( array $data ): void {
	$GLOBALS['stand_in_block'] = $data;
}

function acf_reset_meta(): void {
	unset( $GLOBALS['stand_in_block'] );
}

add_filter( 'wp_kses_allowed_html', fn ( $tags, $context ) => 'acf' === $context ? $GLOBALS['allowedposttags'] : $tags, 10, 2 );
add_action( 'init', fn () => register_post_type( 'person', array( 'public' => false ) ) );
add_action( 'init', fn () => register_block_type( 'acf/hero', array( 'render_callback' => fn () => '<div>PHP</div>' ) ) );
add_action(
	'rest_api_init',
	fn () => register_rest_field( 'post', 'acf', array( 'get_callback' => fn ( array $post ) => get_fields( $post['id'] ) ?: array() ) )
);
