import { Composer } from 'wp-node';

export default class Sidebar extends Composer {
  // One entry serves the whole site. It is dropped when one of its posts changes, or a newer one is published.
  static cache = { key: 'site', ttl: 3600, tags: ['sidebar'] };

  async with() {
    const posts = await this.wp.get_posts({ numberposts: 4 });
    return { recent: posts.map((post) => ({ title: post.title() || 'Untitled', url: post.permalink() })) };
  }
}
