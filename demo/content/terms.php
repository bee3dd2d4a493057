<?php
/** Categories, tags and regions. */

namespace Demo;

/** Name, description and parent's slug, by taxonomy. */
const TERMS = [
    'category' => [
        ['Walks', 'Days out on foot, written up while the legs still remember.', null],
        ['Hills', 'Ridges, moors and the long way down.', 'walks'],
        ['Winter', 'Short days and hard ground.', 'hills'],
        ['Coast', 'Cliff paths, estuaries and tide tables.', 'walks'],
        ['Maps', 'Reading them, folding them and drawing our own.', null],
        ['Navigation', 'Knowing where you are, and what to do when you do not.', 'maps'],
        ['Kit', 'What earns its place in the pack.', null],
    ],
    'post_tag' => [
        ['Beginners', 'Good places to start.', null],
        ['Compass', '', null],
        ['Contours', '', null],
        ['Dawn', '', null],
        ['Sketching', '', null],
        ['Weather', 'Mostly rain.', null],
    ],
    'region' => [
        ['Uplands', 'High ground, thin soil and wide views.', null],
        ['North Fells', 'Steep, stony and worth it.', 'uplands'],
        ['High Moor', 'Heather to the horizon.', 'uplands'],
        ['Lowlands', 'Rivers, woods and the edge of the sea.', null],
        ['Salt Coast', 'Check the tide before you check the weather.', 'lowlands'],
    ],
];

function add_terms(): void
{
    foreach (TERMS as $taxonomy => $terms) {
        foreach ($terms as [$name, $description, $parent]) {
            $parent_id = $parent ? term_id($parent, $taxonomy) : 0;
            must(wp_insert_term($name, $taxonomy, ['description' => $description, 'parent' => $parent_id]));
        }
    }
}
