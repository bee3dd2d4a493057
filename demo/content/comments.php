<?php
/** Comments: a thread three deep, two that stand alone, and one awaiting moderation. */

namespace Demo;

function add_comments(): void
{
    $post = id_of('how-to-read-contour-lines');
    $desk = get_user_by('login', 'field-desk');

    $question = add_comment($post, '2024-03-10 09:12', 'A reader', 'How can I tell which way is uphill?');
    $answer = add_comment($post, '2024-03-10 11:40', $desk->display_name, 'The heights are printed with their tops facing uphill.', [
        'comment_parent' => $question,
        'comment_author_email' => $desk->user_email,
        'user_id' => $desk->ID,
    ]);
    add_comment($post, '2024-03-10 12:03', 'A reader', 'Twenty years of maps and I never noticed. Thank you!', [
        'comment_parent' => $answer,
    ]);
    add_comment($post, '2024-03-12 19:25', 'A geography teacher', 'We slice a potato to show this in class.');
    add_comment($post, '2024-03-15 07:50', 'A passer-by', 'Could you cover cliffs next?', ['comment_approved' => 0]);

    add_comment(id_of('a-year-in-four-walks'), '2025-12-07 10:30', 'A hill runner', 'I may have been one of the seven.');
}

/** @param array<string, mixed> $fields Anything else that wp_insert_comment() takes. */
function add_comment(int $post, string $date, string $author, string $text, array $fields = []): int
{
    return wp_insert_comment($fields + [
        'comment_post_ID' => $post,
        'comment_date' => "$date:00",
        'comment_author' => $author,
        'comment_author_email' => sanitize_title($author) . '@example.com',
        'comment_content' => $text,
    ]);
}
