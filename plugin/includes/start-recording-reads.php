<?php
/**
 * The must-use loader runs this file. Its path must stay the same in every release.
 *
 * @package WP_Node
 */

namespace WP_Node;

defined( 'ABSPATH' ) || exit;

require_once __DIR__ . '/autoload.php';

Read_Recorder::start();
