<?php
/**
 * Prints nothing. It hides this folder's listing, and stands in for the PHP theme's comments.php.
 *
 * @package WP_Node
 */
