<?php
/** The journal's ordinary entries. */

namespace Demo;

function add_notes(): void
{
    add_post('First frost on the moor', '2024-02-03 08:05', [
        p('Ground that swallows a boot in October rings like a pavement in February. We crossed the moor in a straight line for once, just because we could.'),
        p('By two o’clock the sun had found the south side, and we paid for it all the way down.'),
    ], ['category' => ['winter'], 'post_tag' => ['weather', 'dawn']], 'winter-tops');

    add_post('Folding a map in the wind', '2024-04-06 14:20', [
        p('Do it at home. Failing that, kneel with your back to the weather and open one panel at a time.'),
        p('The creases that came from the printer are only a suggestion.'),
    ], ['category' => ['maps'], 'post_tag' => ['weather', 'beginners']]);

    add_post('Low tide to the island', '2024-05-11 06:50', [
        p('For three hours a day the island is a peninsula. We followed the marker poles over ribbed sand, with the sea a bright line a mile off.'),
        p('There was time for one circuit and half a sandwich.'),
    ], ['category' => ['coast'], 'post_tag' => ['dawn']], 'sea-mist');

    add_post('Boots, resoled', '2024-05-25 17:35', [
        p('They came back from the cobbler with new tread and all their old opinions. Two thousand kilometres have shaped them to one pair of feet.'),
    ], ['category' => ['kit']], author: 'admin');

    add_post('Counting paces', '2024-07-13 09:25', [
        p('Measure a hundred metres and count every second step. Ours comes to sixty-four on a track and eighty in heather.'),
        p('It feels foolish until the first time that a cairn appears out of the mist exactly when it should.'),
    ], ['category' => ['navigation'], 'post_tag' => ['compass']]);

    add_post('The old drove road', '2024-09-14 18:00', [
        p('Cattle walked this way to market for three centuries, and they chose well: never steep, never far from water.'),
        p('The inn is a rectangle of nettles now, but it is still the right place to stop for lunch.'),
    ], ['category' => ['walks']], 'autumn-moor');

    add_post('Rain, and what to wear in it', '2024-11-16 12:45', [
        p('Nothing keeps you dry all day. The aim is to be warm while wet, and to have one dry layer left for the bus.'),
    ], ['category' => ['kit'], 'post_tag' => ['weather', 'beginners']]);

    add_post('The shortest day', '2024-12-21 16:10', [
        p('Seven hours of light, and a route that needed eight. We started by torch so that we could finish without one.'),
        p('The sun rose as we reached the col, and never got much higher than we did.'),
    ], ['category' => ['winter'], 'post_tag' => ['dawn']], 'blue-hour');

    add_post('Lost, briefly', '2025-01-18 15:55', [
        p('The stream was flowing the wrong way. We spent some minutes blaming the stream.'),
        p('When the ground and the map disagree, stop, eat something, and go back to the last place you were sure of.'),
    ], ['category' => ['navigation'], 'post_tag' => ['compass', 'weather']]);

    add_post('Drawing your own map', '2025-03-15 10:40', [
        p('Walk a small wood, then draw it from memory. What you leave out says as much as what you put in.'),
        p('Ours had every muddy gateway and no north arrow.'),
    ], ['category' => ['maps'], 'post_tag' => ['sketching']], author: 'admin');

    add_post('An estuary at walking pace', '2025-05-17 20:05', [
        p('The far bank is four hundred metres away and takes all day to reach. Every creek sends the path inland to think again.'),
        p('Curlews kept us company as far as the bridge.'),
    ], ['category' => ['coast'], 'post_tag' => ['sketching']], 'green-valley');

    add_post('Pencil & notebook', '2025-08-16 11:15', [
        p('Ink runs and batteries fade, but a soft pencil writes on damp paper at any temperature. Tie it to the notebook.'),
    ], ['category' => ['kit'], 'post_tag' => ['sketching']], 'autumn-moor', 'admin');

    add_post('Above the clouds by seven', '2025-10-11 07:10', [
        p('A still, cold night had filled the valley with fog. We climbed through it on faith, and came out into sunshine with the summits standing about like islands.'),
        p('Down below, we heard later, it was grey all day.'),
    ], ['category' => ['hills'], 'post_tag' => ['dawn', 'weather']], 'dawn-ridges');

    add_post('Walking home after dark', '2025-11-08 21:30', [
        p('Leave the torch off for twenty minutes and the track comes back, a little paler than the grass on either side.'),
        p('A familiar valley is twice the size at night, and has many more owls.'),
    ], ['category' => ['walks'], 'post_tag' => ['compass']], 'blue-hour');
}
