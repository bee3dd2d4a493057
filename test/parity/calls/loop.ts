import { type Call, exactly, wp } from '../support/call.ts';
import type { Ids } from '../support/site.ts';

/** Every one of PHP's date letters, and one that a backslash keeps. */
export const DATE_LETTERS = 'd D j l N S w z W F m M n t L o Y y a A B g G h H i s u v e I O P p T Z c r U \\Y';

const fields = [
  wp.get_post(),
  wp.get_the_ID(),
  wp.the_ID(),
  wp.get_the_title(),
  wp.the_title('<h2>', '</h2>'),
  wp.the_title_attribute({ before: 'Read "', after: '"' }),
  wp.get_post_type(),
  wp.get_post_status(),
  wp.get_post_format(),
  wp.has_post_format(),
  wp.has_post_format(['aside']),
  wp.is_sticky(),
  wp.post_password_required(),
  wp.get_page_template_slug(),
  wp.wp_get_post_parent_id(),
  wp.get_post_ancestors(wp.get_post()),
  wp.get_post_parent(),
  wp.get_post_field('post_name'),
  wp.get_permalink(),
  wp.get_the_permalink(),
  wp.the_permalink(),
  wp.wp_get_canonical_url(),
  wp.get_post_class(),
  wp.post_class('own card'),
];

const content = [
  wp.the_content(),
  wp.the_content('Go <b>on</b>'),
  wp.the_content('', true),
  wp.has_excerpt(),
  wp.get_the_excerpt(),
  wp.the_excerpt(),
  wp.wp_link_pages(),
  wp.wp_link_pages({ before: '<nav>', after: '</nav>', link_before: '[', link_after: ']', pagelink: 'Part %' }),
  wp.wp_link_pages({ next_or_number: 'next', separator: ' | ', nextpagelink: 'On', previouspagelink: 'Back' }),
];

const dates = [
  wp.get_the_date(),
  exactly(wp.get_the_date(DATE_LETTERS)),
  wp.get_the_time(),
  wp.get_the_time('U'),
  wp.get_the_modified_date(),
  wp.get_the_modified_time('c'),
  wp.get_post_time(),
  wp.get_post_time('U', true),
  wp.get_post_time('c e T', true),
  wp.get_post_timestamp(),
  wp.get_post_timestamp(null, 'modified'),
  wp.the_date('', '<time>', '</time>'),
  wp.the_time('H:i'),
  wp.the_modified_date('Y', '(', ')'),
];

const terms = ({ term }: Ids) => [
  wp.get_the_category(),
  wp.get_the_tags(),
  wp.get_the_terms(null, 'region'),
  wp.get_the_term_list(null, 'region', '<p>', ' / ', '</p>'),
  wp.the_terms(null, 'category'),
  wp.get_the_tag_list('<p>', ', ', '</p>'),
  wp.the_tags(),
  wp.get_the_category_list(),
  wp.get_the_category_list(', '),
  wp.the_category(' > ', 'multiple'),
  wp.the_category(' > ', 'single'),
  wp.has_term('', 'region'),
  wp.has_term('North Fells', 'region'),
  wp.has_category(),
  wp.has_category(['maps', term.hills]),
  wp.in_category('Реки'),
  wp.in_category(term.navigation),
  wp.has_tag(),
  wp.has_tag('contours'),
];

const people = [
  wp.get_the_author(),
  wp.the_author(),
  wp.get_the_author_meta('ID'),
  wp.get_the_author_meta('description'),
  wp.get_the_author_posts_link(),
  wp.the_author_posts_link(),
  wp.comments_open(),
  wp.pings_open(),
  wp.get_comments_number(),
  wp.get_comments_number_text(),
  wp.comments_number('None', 'One', '% of them'),
  wp.get_comments_link(),
];

const images = [
  wp.has_post_thumbnail(),
  wp.get_post_thumbnail_id(),
  wp.get_the_post_thumbnail(),
  wp.the_post_thumbnail('medium', { class: 'own', alt: 'A "view"' }),
  wp.get_the_post_thumbnail_url(null, 'large'),
  wp.the_post_thumbnail_url('thumbnail'),
  wp.get_the_post_thumbnail_caption(),
];

/** Calls about the current post. */
export const loopCalls = (id: Ids): Call[] => [...fields, ...content, ...dates, ...terms(id), ...people, ...images];

/** Calls about the current post's neighbours, which cost a request each. */
export const adjacentCalls = ({ term }: Ids): Call[] => [
  wp.get_previous_post(),
  wp.get_next_post(),
  wp.get_previous_post(true),
  wp.get_next_post(false, [term.maps, term.coast]),
  wp.get_adjacent_post(true, '', false, 'post_tag'),
  wp.get_adjacent_post(true, String(term.maps)),
  wp.get_previous_post_link(),
  wp.get_next_post_link(),
  wp.previous_post_link('<p>%link</p>', '%title (%date)', true),
  wp.next_post_link('%link', 'Next'),
  wp.get_the_post_navigation(),
  wp.the_post_navigation({ prev_text: '← %title', in_same_term: true, screen_reader_text: 'More' }),
];
