<?php
/** Adding records, and finding them again by slug. */

namespace Demo;

/** Turns WordPress's returned errors into exceptions. */
function must(mixed $result): mixed
{
    return is_wp_error($result) ? throw new \RuntimeException($result->get_error_message()) : $result;
}

function id_of(string $path, string $type = 'post'): int
{
    return get_page_by_path($path, OBJECT, [$type])->ID;
}

function term_id(string $slug, string $taxonomy): int
{
    return get_term_by('slug', $slug, $taxonomy)->term_id;
}

/**
 * @param list<string> $blocks
 * @param array<string, list<string>> $terms Slugs, by taxonomy.
 * @param string|null $image The slug of the featured image.
 * @param array<string, mixed> $fields Anything else that wp_insert_post() takes.
 */
function add_post(
    string $title,
    string $date,
    array $blocks,
    array $terms = [],
    ?string $image = null,
    string $author = 'field-desk',
    array $fields = [],
): int {
    foreach ($terms as $taxonomy => $slugs) {
        $fields['tax_input'][$taxonomy] = array_map(fn (string $slug): int => term_id($slug, $taxonomy), $slugs);
    }
    if ($image) {
        $fields['meta_input']['_thumbnail_id'] = id_of($image, 'attachment');
    }

    return must(wp_insert_post(wp_slash($fields + [
        'post_title' => $title,
        'post_date' => "$date:00",
        'post_content' => implode("\n\n", $blocks),
        'post_author' => get_user_by('login', $author)->ID,
        'post_status' => 'publish',
    ]), true));
}
