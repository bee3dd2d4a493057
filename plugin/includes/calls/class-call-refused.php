<?php
/**
 * Thrown for a call that the frontend may not make.
 *
 * @package WP_Node
 */

namespace WP_Node;

/** Its message is for the theme's developer, and says what to do. */
final class Call_Refused extends \Exception {
}
