import { Composer } from 'wp-node';

export default class Sidebar extends Composer {
  // One entry serves the whole site. It is dropped when something in it changes, or a newer post is published.
  static cache = { key: 'site', ttl: 3600, tags: ['sidebar'] };

  async with() {
    const [posts, categories] = await Promise.all([
      this.wp.get_posts({ numberposts: 4 }),
      this.wp.get_categories({ orderby: 'count', order: 'DESC', number: 8 }),
    ]);
    return {
      recent: posts.map((post) => ({ title: post.title(), url: post.permalink() })),
      topics: await Promise.all(
        categories.map(async (term) => ({ title: term.name, url: await this.wp.get_term_link(term) })),
      ),
    };
  }
}
