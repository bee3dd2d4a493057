<?php
/** Entries of the custom type. */

namespace Demo;

/** Title, kilometres, region, featured image and description. */
const TRAILS = [
    ['Raven Edge', 14.5, 'north-fells', 'dawn-ridges', 'A steep start, then five kilometres of level ridge.'],
    ['Three Tarns Round', 18, 'north-fells', 'blue-hour', 'Each tarn is higher and colder than the last.'],
    ['Quarry Steps', 6.2, 'north-fells', null, 'Nine hundred slate steps, and a gentle track back down.'],
    ['Snowgate Pass', 21, 'north-fells', 'winter-tops', 'The old way between two valleys. Drifts last until May.'],
    ['Peat Road', 11, 'high-moor', 'autumn-moor', 'A dry line through wet country, built for carts.'],
    ['Boundary Stones', 16.4, 'high-moor', null, 'Twelve stones and no path: good practice with a compass.'],
    ['The Watershed', 52, 'uplands', 'blue-hour', 'Three days without crossing a stream.'],
    ['Lighthouse Loop', 8, 'salt-coast', 'sea-mist', 'Out along the cliffs and back through the dunes.'],
    ['Samphire Way', 12.8, 'salt-coast', null, 'Sea wall and salt marsh. It floods on spring tides.'],
    ['Island Causeway', 5, 'salt-coast', 'sea-mist', 'Set out on a falling tide, and keep to the poles.'],
    ['Alder Brook', 4.5, 'lowlands', 'green-valley', 'Flat, shaded and short enough for a summer evening.'],
    ['Orchard Lanes', 9.6, 'lowlands', null, 'Sunken lanes between old orchards, best in blossom.'],
];

function add_trails(): void
{
    foreach (TRAILS as $index => [$title, $distance, $region, $image, $description]) {
        $date = sprintf('2025-%02d-02 09:00', $index + 1);
        add_post($title, $date, [p($description)], ['region' => [$region]], $image, fields: [
            'post_type' => 'trail',
            'meta_input' => ['distance' => $distance],
        ]);
    }
}
