<?php
/**
 * Plugin Name: Trails
 * Description: A custom post type with a taxonomy and a field of its own.
 */

add_action('init', function (): void {
    register_taxonomy('region', 'trail', [
        'labels' => ['name' => 'Regions', 'singular_name' => 'Region'],
        'public' => true,
        'hierarchical' => true,
        'show_in_rest' => true,
        'show_admin_column' => true,
        'rewrite' => ['hierarchical' => true],
    ]);

    register_post_type('trail', [
        'labels' => ['name' => 'Trails', 'singular_name' => 'Trail'],
        'description' => 'Routes that we have walked from end to end.',
        'public' => true,
        'has_archive' => 'trails',
        'show_in_rest' => true,
        'menu_icon' => 'dashicons-location-alt',
        'supports' => ['title', 'editor', 'excerpt', 'author', 'thumbnail', 'custom-fields'],
    ]);

    register_post_meta('trail', 'distance', [
        'description' => 'Length in kilometres.',
        'type' => 'number',
        'single' => true,
        'show_in_rest' => true,
    ]);
});
