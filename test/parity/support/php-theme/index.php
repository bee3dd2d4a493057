<?php
/** Makes the calls in calls.json, and prints their answers. */

namespace Parity;

function evaluate(mixed $value): mixed
{
    if (!is_array($value) || !isset($value['tag'], $value['args'])) {
        return $value;
    }
    $args = array_map(evaluate(...), $value['args']);

    // Otherwise the_date() would skip a day that it has printed.
    $GLOBALS['previousday'] = null;
    ob_start();
    $result = $value['tag'](...$args);
    $printed = ob_get_clean();

    foreach ($value['path'] ?? [] as $key) {
        $result = is_array($result) ? $result[$key] : $result->$key;
    }

    return $printed === '' ? $result : $printed;
}

function export(mixed $value): mixed
{
    return match (true) {
        $value instanceof \WP_Error => null,
        $value instanceof \WP_User => $value->to_array() + ['description' => $value->description],
        is_array($value) => array_map(export(...), $value),
        default => $value,
    };
}

/**
 * @param list<array<string, mixed>> $calls
 * @return list<mixed>
 */
function answer(array $calls): array
{
    return array_map(fn (array $call): mixed => export(evaluate($call)), $calls);
}

$questions = json_decode(file_get_contents(__DIR__ . '/calls.json'), true);
$report = [
    'found' => $wp_query->found_posts,
    'pages' => $wp_query->max_num_pages,
    'answers' => answer($questions['calls']),
    'loop' => [],
];
while (have_posts()) {
    the_post();
    $report['loop'][] = ['id' => get_the_ID(), 'answers' => answer($questions['loop'])];
}

echo json_encode($report);
