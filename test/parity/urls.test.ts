import { beforeAll, describe, expect, test } from 'vitest';
import { frontend } from '../support/frontend.ts';
import { useWordPress } from '../support/wordpress.ts';
import { compareSite, configure, type Ids, NODE_THEME, prepareSite } from './support/index.ts';
import { urlsOf } from './urls.ts';

/** Set it to compare every address under every configuration, which takes minutes. */
const IS_FULL = Boolean(process.env.FULL_PARITY);

function useSite(options?: { folder: string }) {
  const wordpress = useWordPress(options);
  let id: Ids;
  beforeAll(async () => {
    id = await prepareSite(wordpress);
  });

  return async (optionsFor: (id: Ids) => Record<string, string | number>, everyUrl = IS_FULL) => {
    await configure(wordpress, optionsFor(id));
    const { sample, others } = await urlsOf(wordpress, id);
    const urls = everyUrl ? [...sample, ...others] : sample;
    return compareSite(wordpress, await frontend(wordpress.url, NODE_THEME), { urls });
  };
}

function staticFront({ post }: Ids) {
  return { show_on_front: 'page', page_on_front: post.home, page_for_posts: post.journal };
}

describe('an address gets what WordPress gives it', () => {
  const differences = useSite();

  test('with /%postname%/, for every kind of address', async () => {
    expect(await differences(() => ({}), true)).toEqual([]);
  });

  test.for(
    Object.entries({
      'plain permalinks and attachment pages': () => ({ permalink_structure: '', wp_attachment_pages_enabled: 1 }),
      'dated permalinks, four posts a page and another time zone': () => ({
        permalink_structure: '/%year%/%monthnum%/%day%/%postname%/',
        posts_per_page: 4,
        timezone_string: 'Pacific/Auckland',
      }),
      '%category%, a suffix and bases of its own': () => ({
        permalink_structure: '/%category%/%postname%.html',
        category_base: 'topics',
        tag_base: 'on/label',
      }),
      '%post_id%, no last slash and a static front page': (id: Ids) => ({
        permalink_structure: '/archives/%post_id%',
        ...staticFront(id),
      }),
      'index.php': () => ({ permalink_structure: '/index.php/%year%/%postname%/' }),
    }),
  )('with %s', async ([, options]) => {
    expect(await differences(options)).toEqual([]);
  });
});

describe('in a folder, an address gets what WordPress gives it', () => {
  const differences = useSite({ folder: 'blog' });

  test('with a static front page and attachment pages', async () => {
    expect(await differences((id) => ({ ...staticFront(id), wp_attachment_pages_enabled: 1 }))).toEqual([]);
  });
});
