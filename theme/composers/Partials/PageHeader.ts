import { Composer } from 'wp-node';

/** Its path binds it to partials/page-header.njk. Data passed to that view beats what it gives. */
export default class PageHeader extends Composer {
  title() {
    const { wp } = this;
    if (wp.is_404()) return wp.__('Not found');
    if (wp.is_search()) return wp.sprintf(wp.__('Results for “%s”'), wp.get_search_query(false));
    if (wp.is_archive()) return wp.get_the_archive_title();
    if (wp.is_home()) return wp.single_post_title() || wp.__('Latest posts');
    return wp.get_the_title() || wp.__('Untitled');
  }

  description() {
    const { wp } = this;
    return wp.is_home() && wp.is_front_page() ? wp.bloginfo('description') : wp.get_the_archive_description();
  }
}
