<?php
/**
 * Tells whether other plugins use a group of hooks.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** The frontend does without WordPress what it can, such as building menus, unless a plugin would change the result. */
final class Third_Party_Hooks {
	public static function has_menu_filters(): bool {
		return self::are_used(
			'/^(?:(?:pre_)?wp_nav_menu(?:_args|_objects|_.*items)?|nav_menu_(?:css_class|item_\w+|link_attributes|submenu_\w+)'
			. '|walker_nav_menu_start_el)$/'
		);
	}

	public static function has_locale_filters(): bool {
		return self::are_used( '/^locale$/' );
	}

	public static function has_comment_form_hooks(): bool {
		return self::are_used( '/^comment_(?:form(?!_logged_in|_must_log)|id_fields$)/' );
	}

	private static function are_used( string $pattern ): bool {
		foreach ( preg_grep( $pattern, array_keys( $GLOBALS['wp_filter'] ) ) as $hook ) {
			foreach ( array_merge( ...array_values( $GLOBALS['wp_filter'][ $hook ]->callbacks ) ) as $entry ) {
				if ( self::is_from_plugin( $entry['function'] ) ) {
					return true;
				}
			}
		}
		return false;
	}

	/** @param mixed $callback */
	private static function is_from_plugin( $callback ): bool {
		$file = is_callable( $callback ) ? (string) ( new \ReflectionFunction( \Closure::fromCallable( $callback ) ) )->getFileName() : '';
		$own  = static fn ( string $folder ): bool => 0 === strpos( $file, ( realpath( $folder ) ?: $folder ) . DIRECTORY_SEPARATOR );
		return '' !== $file && ! array_filter( array( ABSPATH . WPINC, get_template_directory(), get_stylesheet_directory() ), $own );
	}
}
