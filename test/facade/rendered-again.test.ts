import { expect, it } from 'vitest';
import { useConnectedWordPress } from '../support/connected.ts';

const wordpress = useConnectedWordPress();

const THEME = {
  'views/index.njk': `{{ wp_head() }}{{ wp_nav_menu(menu="again") }}{{ wp_nav_menu(menu="again", menu_class="other") }}
    {{ the_posts_pagination() }}{{ the_posts_pagination(next_text="Onward") }}
    {% cache %}{{ the_posts_pagination(prev_text="Back") }}{% endcache %}`,
};

it('a page that is rendered for each request is the same as a first render, whatever was edited between', async () => {
  await wordpress.php(`update_option('posts_per_page', 2); update_option('show_on_front', 'posts');
    wp_update_nav_menu_item(wp_create_nav_menu('again'), 0, ['menu-item-title' => 'Old', 'menu-item-url' => home_url('/'), 'menu-item-status' => 'publish']);`);
  const site = await wordpress.frontend(THEME, { pageCache: false });
  const paths = ['/', '/?own=1', '/page/2/'];
  const readAll = async () => {
    const texts = [];
    for (const path of paths) texts.push(await site.text(path));
    return texts;
  };
  const first = await readAll();
  expect(await readAll()).toEqual(first);
  expect(first[0]).toMatch(/current-menu-item.*class="other".*>Next<.*>Onward</s);
  expect(first[1].match(/page\/2\/\?own=1/g)).toHaveLength(6);

  await wordpress.php(`wp_update_post(['ID' => wp_get_nav_menu_items('again')[0]->ID, 'post_title' => 'Renamed']);`);
  await expect.poll(() => site.text(paths[0])).toContain('Renamed');
  await wordpress.php(`update_option('blogname', 'Another name');`);
  await expect.poll(() => site.text(paths[0])).toContain('content="Another name"');
});
