<?php

add_action('after_setup_theme', function (): void {
    add_theme_support('title-tag');
    add_theme_support('automatic-feed-links');
    add_theme_support('post-thumbnails');
    add_theme_support('post-formats', ['aside', 'gallery', 'image', 'link', 'quote']);
    add_theme_support('html5', ['caption', 'comment-form', 'comment-list', 'gallery', 'script', 'search-form', 'style']);
    register_nav_menu('primary', 'Primary');

    // WordPress would register these on every request, and ask wordpress.org for more.
    remove_theme_support('core-block-patterns');
});

add_action('wp_enqueue_scripts', fn () => wp_enqueue_style('field-notes', get_stylesheet_uri()));
