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
  ...['Pingback:', '%1$s at %2$s', '%s <span class="says">says:</span>', 'Reply', 'Reply to %s'],
  ...['Newer Comments &raquo;', '&laquo; Older Comments', 'Older comments', 'Newer comments'],
  ...['Comments', 'Comments navigation', 'Leave a Reply', 'Leave a Reply to %s', 'Cancel reply', 'Post Comment'],
  ...['Comment|noun', 'Name', 'Email', 'Website', 'Your email address will not be published.'],
  ...['Your comment is awaiting moderation.', 'You must be <a href="%s">logged in</a> to post a comment.'],
] as const;

export type CoreString = (typeof CORE_STRINGS)[number];
