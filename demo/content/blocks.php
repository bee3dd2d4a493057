<?php
/** Markup exactly as the block editor saves it, so that every post opens there without a warning. */

namespace Demo;

const MORE = "<!-- wp:more -->\n<!--more-->\n<!-- /wp:more -->";
const NEXT_PAGE = "<!-- wp:nextpage -->\n<!--nextpage-->\n<!-- /wp:nextpage -->";

/** @param array<string, mixed> $attributes */
function block(string $name, string $html, array $attributes = []): string
{
    return get_comment_delimited_block_content("core/$name", $attributes, "\n$html\n");
}

function p(string $html): string
{
    return block('paragraph', "<p>$html</p>");
}

function heading(string $text): string
{
    return block('heading', "<h2 class=\"wp-block-heading\">$text</h2>");
}

function bullets(string ...$items): string
{
    $html = implode(array_map(fn (string $item): string => block('list-item', "<li>$item</li>"), $items));

    return block('list', "<ul>$html</ul>");
}

function quote(string $text, string $source): string
{
    return block('quote', '<blockquote class="wp-block-quote">' . p($text) . "<cite>$source</cite></blockquote>");
}

function image(string $slug, string $caption = ''): string
{
    $id = id_of($slug, 'attachment');
    $html = sprintf(
        '<figure class="wp-block-image size-large"><img src="%s" alt="%s" class="wp-image-%d"/>%s</figure>',
        wp_get_attachment_image_url($id, 'large'),
        esc_attr(get_post_meta($id, '_wp_attachment_image_alt', true)),
        $id,
        $caption ? "<figcaption class=\"wp-element-caption\">$caption</figcaption>" : '',
    );

    return block('image', $html, ['id' => $id, 'sizeSlug' => 'large', 'linkDestination' => 'none']);
}

function gallery(string ...$slugs): string
{
    $images = implode(array_map(image(...), $slugs));
    $html = "<figure class=\"wp-block-gallery has-nested-images columns-default is-cropped\">$images</figure>";

    return block('gallery', $html, ['linkTo' => 'none']);
}

function columns(string ...$contents): string
{
    $column = fn (string $content): string => block('column', "<div class=\"wp-block-column\">$content</div>");

    return block('columns', '<div class="wp-block-columns">' . implode(array_map($column, $contents)) . '</div>');
}

/**
 * @param list<string> $headings
 * @param list<string> ...$rows
 */
function table(array $headings, array ...$rows): string
{
    $head = '<tr><th>' . implode('</th><th>', $headings) . '</th></tr>';
    $body = implode(array_map(fn (array $row): string => '<tr><td>' . implode('</td><td>', $row) . '</td></tr>', $rows));
    $html = "<table><thead>$head</thead><tbody>$body</tbody></table>";

    return block('table', "<figure class=\"wp-block-table\">$html</figure>");
}

function anchor(string $text, string $url): string
{
    return '<a href="' . esc_url($url) . "\">$text</a>";
}
