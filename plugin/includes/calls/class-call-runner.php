<?php
/**
 * Runs the functions and hooks that a view has called, inside the visit of its page.
 *
 * @package WP_Node
 */

namespace WP_Node;

use Throwable;
use WP_Post;

final class Call_Runner {
	/** @var array[] The outcomes so far, in the order of the calls. */
	private static array $outcomes = array();

	private static bool $is_running = false;

	/** @param array[] $calls Each has a `name`, `args`, and the current `post`. */
	public static function run( array $calls ): array {
		// Without this filter, a navigation block would save a new menu.
		add_filter( 'wp_navigation_should_create_fallback', '__return_false' );
		foreach ( $calls as $call ) {
			$suffix           = 'c' . substr( md5( (string) wp_json_encode( $call ) ), 0, 6 );
			self::$is_running = true;
			self::$outcomes[] = Content_Renderer::render_piece( $suffix, static fn (): array => self::outcome_of( (array) $call ) );
			self::$is_running = false;
		}
		return self::$outcomes;
	}

	/** If a call has ended the request: the outcomes up to that call. The frontend sends the others again. */
	public static function after_exit( bool $is_fatal ): ?array {
		if ( ! self::$is_running ) {
			return null;
		}
		$error = $is_fatal
			? 'PHP had a fatal error: ' . strtok( (string) ( error_get_last()['message'] ?? '' ), "\n" )
			: 'It ended the request, with exit, wp_die() or a redirect.';
		return array_merge( self::$outcomes, array( compact( 'error' ) ) );
	}

	private static function outcome_of( array $call ): array {
		$name  = (string) ( $call['name'] ?? '' );
		$level = ob_get_level();
		$state = array( $GLOBALS['post'] ?? null, $GLOBALS['wp_query'], $GLOBALS['wp_current_filter'] );
		try {
			$post = Call_Arguments::decode( $call['post'] ?? null );
			$args = array_values( (array) Call_Arguments::decode( (array) ( $call['args'] ?? array() ) ) );
			$run  = static fn (): array => self::invoke( $name, $args );
			// Without a post of its own, a call must not see the one that the main query has left in the global.
			$GLOBALS['post'] = null;
			return $post instanceof WP_Post ? Content_Renderer::with_post( $post, $run ) : $run();
		} catch ( Throwable $error ) {
			while ( ob_get_level() > $level && ob_end_clean() ) {
				continue;
			}
			$is_undefined = $error instanceof Call_Refused && 404 === $error->getCode();
			$prefix       = $error instanceof Call_Refused ? '' : get_class( $error ) . ': ';
			return array( 'error' => $prefix . $error->getMessage() ) + ( $is_undefined ? array( 'isUndefined' => true ) : array() );
		} finally {
			list( $GLOBALS['post'], $GLOBALS['wp_query'], $GLOBALS['wp_current_filter'] ) = $state;
		}
	}

	private static function invoke( string $name, array $args ): array {
		$is_hook    = 'do_action' === $name || 'apply_filters' === $name;
		$subject    = $is_hook ? (string) ( $args[0] ?? '' ) : $name;
		$permission = $is_hook ? Call_Permissions::of_hook( $subject ) : Call_Permissions::of_function( $name );
		if ( $is_hook && Call_Permissions::UNDEFINED === $permission ) {
			return array( 'isUnhooked' => true );
		}
		self::require_permission( $is_hook ? 'hook' : 'function', $subject, $permission );
		$is_guarded = Guarded_Functions::has( $name );
		$is_checked = Call_Permissions::BY_DEFAULT === $permission;
		// The other guarded functions check their own arguments.
		if ( $is_checked && ( ! $is_guarded || 'the_widget' === $name ) ) {
			$named = $is_hook ? $args : Call_Arguments::by_name( $name, $args );
			Call_Arguments::check( $named );
			if ( Call_Arguments::names_hidden_record( $named ) ) {
				return array( 'value' => false );
			}
		}

		$value = null;
		$call  = static function () use ( $name, $args, $is_guarded, &$value ): void {
			$value = call_user_func_array( $is_guarded ? Guarded_Functions::callback( $name ) : $name, $args );
		};

		list( $printed, $tags ) = Read_Recorder::isolate( static fn (): string => Response_Buffer::capture( $call ) );
		Read_Recorder::add( ...$tags );
		if ( $is_checked && ! $is_guarded && self::has_read_hidden_post( $args, $tags ) ) {
			return array( 'value' => false );
		}
		$printed = Header_Footer_Capture::without_markers( $printed );
		$encode  = static fn () => Value_Encoder::result( $value, Guarded_Functions::returns_fields( $name ) );
		return '' === $printed || 'apply_filters' === $name ? array( 'value' => $encode() ) : compact( 'printed' );
	}

	private static function require_permission( string $kind, string $name, string $permission ): void {
		if ( Call_Permissions::UNDEFINED === $permission ) {
			throw new Call_Refused( 'WordPress has no such function.', 404 );
		}
		if ( Call_Permissions::INTERNAL === $permission ) {
			throw new Call_Refused( "PHP's own functions can never be called. Use a filter of the view, or JavaScript in a composer." );
		}
		if ( Call_Permissions::REFUSED === $permission ) {
			throw Permission_Requests::refuse( $kind, $name );
		}
	}

	/** Whether a function has read a post that its arguments name by id, and that a visitor may not read. */
	private static function has_read_hidden_post( array $args, array $tags ): bool {
		foreach ( array_unique( Call_Arguments::numbers( $args ) ) as $id ) {
			$post = in_array( Cache_Tags::post( $id ), $tags, true ) && ( get_post()->ID ?? 0 ) !== $id ? get_post( $id ) : null;
			if ( $post && ! Call_Arguments::post( $id ) ) {
				return true;
			}
		}
		return false;
	}
}
