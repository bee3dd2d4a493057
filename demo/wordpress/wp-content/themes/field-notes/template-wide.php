<?php
/**
 * Template Name: Wide
 */

require __DIR__ . '/index.php';
