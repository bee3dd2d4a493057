<?php
/** Posts that each show one thing that WordPress can do. */

namespace Demo;

function add_features(): void
{
    stick_post(add_post('Start here: why we walk with paper maps', '2024-01-14 09:00', [
        p('A phone tells you where you are. A paper map tells you where you could be instead, and that is how most of our best days have started.'),
        p('Spread one on the kitchen table and the whole country is there at once: the ridge you meant to climb, and the valley behind it that you had never thought about.'),
        heading('What you will find here'),
        bullets('Walks, with the wrong turns left in', 'Plain lessons in map and compass', 'Notes on kit that has lasted'),
    ], ['category' => ['maps'], 'post_tag' => ['beginners']], 'dawn-ridges', 'admin'));

    add_post('How to read contour lines', '2024-03-09 08:30', [
        p('A contour joins points of equal height. Walk along one and you neither climb nor descend; cross several in a hurry and your knees will tell you.'),
        MORE,
        heading('Three shapes to learn'),
        p('Closed rings are a summit. A V that points uphill is a valley, and usually has a stream in it. A V that points downhill is a spur, and is usually the drier way home.'),
    ], ['category' => ['maps', 'navigation'], 'post_tag' => ['contours', 'beginners']], 'green-valley');

    add_post('Three days on the watershed', '2024-06-22 18:15', [
        heading('Day one'),
        p('The rule was simple: cross no running water. By noon it had led us around three sides of a bog.'),
        NEXT_PAGE,
        heading('Day two'),
        p('Cloud sat on the tops, so we followed a fence that had been built by someone with the same idea.'),
        NEXT_PAGE,
        heading('Day three'),
        p('The ridge narrowed, the sky cleared, and for an hour we could see both seas that the rain was bound for.'),
    ], ['category' => ['hills'], 'post_tag' => ['contours', 'weather']], 'blue-hour');

    add_post('Where the bilberries are', '2024-08-10 16:40', [
        p('Leave the track at the second sheepfold and climb until the bracken stops. Bring a tin.'),
    ], ['category' => ['hills']], fields: ['post_password' => 'secret']);

    add_post('Overheard at the summit', '2024-10-05 13:05', [
        quote('It is only ten minutes from here, and it has been for the last hour.', 'A walker, to a smaller walker'),
    ], ['category' => ['walks']], fields: ['tax_input' => ['post_format' => ['post-format-quote']]]);

    add_post('山の地図', '2025-02-15 11:20', [
        p('The title means “mountain map”. A reader sent us one from Japan, with walking times printed beside every path.'),
        p('We cannot read the names, but contours are the same in any language.'),
    ], ['category' => ['maps'], 'post_tag' => ['contours']], author: 'admin');

    add_post('Taking a bearing', '2025-04-12 07:45', [
        p('Lay the edge of the compass along your route, turn the dial until its lines match the grid, then turn yourself until the needle agrees.'),
        p('Pick a rock on that line and walk to it. Do not pick a sheep.'),
    ], ['category' => ['navigation'], 'post_tag' => ['compass', 'beginners']], fields: [
        'meta_input' => ['_wp_old_slug' => 'compass-basics'],
    ]);

    add_post('The path that was not there', '2025-07-19 19:30', [
        p('The map showed a confident dashed line across the headland. The headland showed gorse, chest high, from one cliff to the other.'),
        p('A right of way is a legal fact, and not always a physical one. We went round by the beach.'),
    ], ['category' => ['coast']], 'sea-mist', fields: [
        'post_excerpt' => "The map said there was a path. The gorse hadn't been told.",
    ]);

    $contours = anchor('how to read contour lines', get_permalink(id_of('how-to-read-contour-lines')));
    $packing = anchor('packing guide', get_permalink(id_of('guides/packing', 'page')));
    $hills = anchor('hill walks', get_category_link(term_id('hills', 'category')));
    add_post('Planning a first hill day', '2025-09-13 10:10', [
        p("Choose a hill with one obvious way up, and learn $contours before you go. Allow an hour for every four kilometres, and another for every five hundred metres of climb."),
        image('green-valley', 'A kind first hill: grassy, rounded and in sight of the bus stop.'),
        p("Go through the $packing the night before. When you are home and want another, try our other $hills."),
    ], ['category' => ['hills'], 'post_tag' => ['beginners']], 'autumn-moor');

    add_post('A year in four walks', '2025-12-06 15:00', [
        p('We climbed the same hill once in each season, by the same path, and it was four different hills.'),
        gallery('green-valley', 'autumn-moor', 'winter-tops'),
        columns(
            heading('Going up') . p('Quickest in winter, when the bog freezes and there is no reason to linger.'),
            heading('Coming down') . p('Slowest in summer, on account of the bilberries.'),
        ),
        table(
            ['Season', 'Time', 'People met'],
            ['Spring', '4 h 10', '12'],
            ['Summer', '5 h 30', '41'],
            ['Autumn', '4 h 25', '7'],
            ['Winter', '3 h 50', '0'],
        ),
        quote('Same again next year.', 'The last line in the notebook'),
    ], ['category' => ['hills', 'winter'], 'post_tag' => ['weather']], 'winter-tops');
}

function add_unpublished_posts(): void
{
    add_post('Notes towards a river walk', '2025-12-10 12:00', [
        p('Source to sea in five days. Find out whether the ferry still runs.'),
    ], ['category' => ['walks']], fields: ['post_status' => 'draft', 'post_name' => 'notes-towards-a-river-walk']);

    add_post('Where the hut key is kept', '2025-05-05 12:00', [
        p('Under the flat stone, behind the water butt.'),
    ], ['category' => ['hills']], author: 'admin', fields: ['post_status' => 'private']);

    add_post('Plans for next year', gmdate('Y-m-d H:i', time() + YEAR_IN_SECONDS), [
        p('Further north, with a lighter pack.'),
    ], ['category' => ['walks']], fields: ['post_status' => 'future']);
}
