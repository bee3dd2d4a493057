<?php
/** The media library. */

namespace Demo;

const UPLOADED = '2024-01-02 09:00:00';

function add_landscapes(): void
{
    $pictures = [
        ['Dawn ridges', 'Violet ridges under a peach sunrise', new Landscape(1, 0x6f7fb8, 0xffd3a8, 0xb9779a, 0x2a2147)],
        ['Green valley', 'Green hills on a clear morning', new Landscape(2, 0x7dbbd9, 0xf3f2d4, 0x74ad94, 0x173f35)],
        ['Blue hour', 'Blue hills fading into dusk', new Landscape(3, 0x1d2f5c, 0xa8c3dc, 0x4f76a6, 0x0d1a33)],
        ['Autumn moor', 'Rust moorland in low sun', new Landscape(4, 0xe9a66b, 0xfdebc4, 0xd07f48, 0x47201c)],
        ['Winter tops', 'Pale hills under a cold sky', new Landscape(5, 0x94b3cf, 0xf7efe9, 0xc3d3e3, 0x41597a)],
        ['Sea mist', 'Teal headlands rising from mist', new Landscape(6, 0x5fa3ad, 0xfbe6d0, 0x5d9ea3, 0x0f3642)],
    ];
    foreach ($pictures as [$title, $alt, $landscape]) {
        add_image($title, $alt, $landscape);
    }
}

/** Each size is drawn afresh, because having WordPress resample the original would take seconds. */
function add_image(string $title, string $alt, Landscape $landscape): void
{
    $slug = sanitize_title($title);
    $folder = wp_upload_dir(UPLOADED)['path'];
    $draw = function (string $file, int $width, int $height) use ($landscape, $folder): array {
        $landscape->save("$folder/$file", $width, $height);

        return compact('file', 'width', 'height') + ['filesize' => filesize("$folder/$file")];
    };

    $metadata = $draw("$slug.jpg", Landscape::WIDTH, Landscape::HEIGHT);
    $metadata['file'] = _wp_relative_upload_path("$folder/$slug.jpg");

    foreach (wp_get_registered_image_subsizes() as $name => $size) {
        $fit = image_resize_dimensions(Landscape::WIDTH, Landscape::HEIGHT, ...array_values($size));
        if ($fit) {
            [4 => $width, 5 => $height] = $fit;
            $metadata['sizes'][$name] = $draw("$slug-{$width}x$height.jpg", $width, $height)
                + ['mime-type' => 'image/jpeg'];
        }
    }

    must(wp_insert_attachment([
        'post_title' => $title,
        'post_excerpt' => "$alt.",
        'post_date' => UPLOADED,
        'post_mime_type' => 'image/jpeg',
        'guid' => wp_upload_dir(UPLOADED)['url'] . "/$slug.jpg",
        'meta_input' => ['_wp_attachment_image_alt' => $alt, '_wp_attachment_metadata' => $metadata],
    ], "$folder/$slug.jpg", 0, true));
}
