<?php
/**
 * Thrown to leave a callback between its wp_redirect() and its exit.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** An Error, so that the callback's own `catch ( Exception )` lets it pass. */
final class Cancelled_Redirect extends \Error {
}
