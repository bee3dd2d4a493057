import { beforeAll, onTestFinished } from 'vitest';
import { publish } from './visitors.ts';

const PHP_THEME = {
  'style.css': '/* Theme Name: Plain */',
  'functions.php': `<?php add_theme_support('title-tag'); add_theme_support('automatic-feed-links');`,
  'header.php': '<!doctype html><html><head><?php wp_head(); ?></head><body>PHP-HEADER',
  'footer.php': 'PHP-FOOTER<?php wp_footer(); ?></body></html>',
  'comments.php': '<?php wp_list_comments();',
  '404.php': '<?php get_header(); ?>Not found<?php get_footer();',
  'index.php': `<?php get_header();
    while (have_posts()) { the_post(); the_title(); if (is_singular()) { the_content(); comments_template(); } else the_excerpt(); }
    get_footer();`,
};

export const inLayout = (text) => `{% extends "layout" %}{% block content %}${text}{% endblock %}`;

/** The same theme as WordPress has after `usePlainTheme`, in Nunjucks. */
export const PLAIN_THEME = {
  'views/layout.njk':
    '<!doctype html><html><head>{{ wp_head() }}</head><body>OUR-HEADER{% block content %}{% endblock %}OUR-FOOTER{{ wp_footer() }}</body></html>',
  'views/index.njk': inLayout(`{% for post in posts %}{{ the_title() }}
    {% if is_singular() %}{{ the_content() }}{{ wp_list_comments() }}{% else %}{{ the_excerpt() }}{% endif %}{% endfor %}`),
  'views/404.njk': inLayout('Not found'),
};

/** Gives WordPress a small classic theme, and a post at /club/ that has THE-TEXT and THE-COMMENT. */
export function usePlainTheme(wordpress) {
  const club = {};
  beforeAll(async () => {
    for (const [name, source] of Object.entries(PHP_THEME)) {
      await wordpress.writeFile(`wp-content/themes/plain/${name}`, source);
    }
    await wordpress.php(`switch_theme('plain'); update_option('permalink_structure', '/%postname%/');`);
    await wordpress.php(`flush_rewrite_rules(false);`);
    const fields = { post_title: 'Club', post_content: 'THE-TEXT', post_date: '2001-01-01 00:00:00' };
    Object.assign(club, await publish(wordpress, fields));
    await wordpress.php(`wp_insert_comment(['comment_post_ID' => ${club.id}, 'comment_content' => 'THE-COMMENT']);`);
    // The first request after a theme switch writes options, which would purge a test's cache.
    await fetch(wordpress.url);
  });
  return club;
}

/** Activates PHP statements as a plugin, for the length of the running test. `files` are put in `__DIR__/parts`. */
export async function standIn(wordpress, php, files = {}) {
  const file = 'wp-content/mu-plugins/stand-in.php';
  for (const [name, source] of Object.entries(files)) {
    await wordpress.writeFile(`wp-content/mu-plugins/parts/${name}`, source);
  }
  await wordpress.writeFile(file, `<?php ${php}`);
  onTestFinished(() => wordpress.writeFile(file, '<?php'));
}

/** What a logged-out visitor gets from WordPress itself. */
export async function fromPhp(wordpress, path, headers = {}) {
  const response = await fetch(wordpress.url + path, { redirect: 'manual', headers });
  return { status: response.status, headers: response.headers, text: await response.text() };
}
