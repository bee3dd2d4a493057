<?php
/**
 * Thrown to stop a hook callback after its wp_redirect() and before its exit.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** It extends Error, so that a `catch ( Exception )` in the callback does not catch it. */
final class Cancelled_Redirect extends \Error {
}
