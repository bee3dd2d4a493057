<?php
/** The menu "Main", in the theme's primary location. */

namespace Demo;

function add_menu(): void
{
    $menu = must(wp_create_nav_menu('Main'));
    $position = 0;
    $add = function (array $item, int $parent = 0) use ($menu, &$position): int {
        return must(wp_update_nav_menu_item($menu, 0, $item + [
            'menu-item-parent-id' => $parent,
            'menu-item-position' => ++$position,
            'menu-item-status' => 'publish',
        ]));
    };

    $walks = $add(category_item('walks'));
    $add(category_item('hills'), $walks);
    $add(category_item('coast'), $walks);
    $add(category_item('maps'));
    $add(custom_item('Trails', get_post_type_archive_link('trail')));
    $guides = $add(page_item('guides'));
    $map_reading = $add(page_item('guides/map-reading'), $guides);
    $add(page_item('guides/map-reading/grid-references'), $map_reading);
    $add(page_item('guides/packing'), $guides);
    $add(custom_item('OpenStreetMap', 'https://www.openstreetmap.org/'), $guides);
    $add(page_item('about'));

    set_theme_mod('nav_menu_locations', ['primary' => $menu]);
}

/** @return array<string, string|int> */
function page_item(string $path): array
{
    $id = id_of($path, 'page');

    return ['menu-item-type' => 'post_type', 'menu-item-object' => 'page', 'menu-item-object-id' => $id];
}

/** @return array<string, string|int> */
function category_item(string $slug): array
{
    $id = term_id($slug, 'category');

    return ['menu-item-type' => 'taxonomy', 'menu-item-object' => 'category', 'menu-item-object-id' => $id];
}

/** @return array<string, string> */
function custom_item(string $title, string $url): array
{
    return ['menu-item-type' => 'custom', 'menu-item-title' => $title, 'menu-item-url' => $url];
}
