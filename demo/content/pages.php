<?php
/** Pages. Two of them, under different parents, share the slug "checklist". */

namespace Demo;

function add_pages(): void
{
    add_page('Home', 1, [
        p('Contour is a journal of days spent on foot, and of the maps that got us there and back.'),
    ]);
    add_page('Journal', 2, [
        p('Every entry, newest first.'),
    ]);
    add_page('About', 3, [
        p('We walk, we get a little lost, and we write down how it happened. The places are invented; the blisters are not.'),
        p('The journal began as pencil notes in the margins of a map, and moved here when the margins ran out.'),
    ], image: 'green-valley');
    add_page('Guides', 4, [
        p('What we wish we had been told before the first long day out.'),
    ]);
    add_page('Map reading', 1, [
        p('Turn the map until it agrees with the ground, keep a thumb on where you are, and look up often.'),
    ], parent: 'guides');
    add_page('Grid references', 1, [
        p('Read along the bottom first, then up the side. Six figures name a square a hundred metres across.'),
    ], parent: 'guides/map-reading');
    add_page('Checklist', 2, [
        p('Before each leg of the route, know four things.'),
        bullets('Which direction', 'How far', 'What you will pass', 'What you will meet if you overshoot'),
    ], parent: 'guides/map-reading');
    add_page('Packing', 2, [
        p('Pack for the hour you might spend sitting still, not for the six you plan to spend moving.'),
    ], parent: 'guides');
    add_page('Checklist', 1, [
        p('Lay it all out on the floor the night before.'),
        bullets('Map and compass', 'Waterproofs', 'A warm layer', 'Head torch', 'More food than seems sensible'),
    ], parent: 'guides/packing');
    add_page('Panoramas', 5, [
        p('Some views need the whole width of the page.'),
        image('dawn-ridges'),
        image('sea-mist'),
    ], fields: ['page_template' => 'template-wide.php']);
}

/**
 * @param list<string> $blocks
 * @param string|null $parent The parent's path.
 * @param array<string, mixed> $fields
 */
function add_page(
    string $title,
    int $order,
    array $blocks,
    ?string $parent = null,
    ?string $image = null,
    array $fields = [],
): void {
    // A minute apart, so that no order by date is left to chance.
    static $minute = 10;

    add_post($title, '2024-01-03 10:' . $minute++, $blocks, image: $image, author: 'admin', fields: $fields + [
        'post_type' => 'page',
        'post_parent' => $parent ? id_of($parent, 'page') : 0,
        'menu_order' => $order,
    ]);
}
