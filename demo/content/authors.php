<?php
/** The administrator's profile, and a second author. */

namespace Demo;

function add_authors(): void
{
    update_user_meta(1, 'description', 'Keeps the site running and the map drawer in order.');

    must(wp_insert_user([
        'user_login' => 'field-desk',
        'user_pass' => wp_generate_password(),
        'user_email' => 'field-desk@example.com',
        'display_name' => 'Field Desk',
        'description' => 'Walks the routes, and writes them up before the boots are dry.',
        'role' => 'author',
    ]));
}
