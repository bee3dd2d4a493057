/** WordPress's own words that template tags print, each with any context after a bar. The plugin translates them. */
export const CORE_STRINGS = [
  ...['&laquo; Previous', 'Next &raquo;', 'Previous|previous set of posts', 'Next|next set of posts'],
  ...['&laquo; Previous Page', 'Next Page &raquo;', 'Older posts', 'Newer posts', 'Previous Post', 'Next Post'],
  ...['Posts', 'Posts navigation', 'Posts pagination', 'Post navigation', 'Pages:', 'Next page', 'Previous page'],
  ...['Pages', 'Home', 'Categories', 'No categories', 'Uncategorized', 'Tags: ', 'Anonymous'],
  ...[
    'No Comments',
    '1 Comment',
    '%s Comments',
    'Search for:|label',
    'Search &hellip;|placeholder',
    'Search|submit button',
  ],
  ...['This content is password-protected. To view it, please enter the password below.', 'Password:'],
  ...['Enter|post password form', 'Invalid password.'],
] as const;

export type CoreString = (typeof CORE_STRINGS)[number];
