import { describe, expect, it } from 'vitest';
import { browserProgram, openTab } from '../support/browser.ts';
import { useConnectedWordPress } from '../support/connected.ts';
import { composer } from '../support/theme.ts';

const wordpress = useConnectedWordPress();
const THEME = {
  'views/index.njk': `{{ template_hierarchy()[0] }}|{{ get_the_ID() }}|{{ title }}|{{ the_content() | striptags }}|
    {{- (get_the_post_thumbnail_url() or "").split("/") | last }}`,
  'composers/Index.ts': composer(
    `static cache = { key: ({ wp }) => wp.get_the_ID() }; with() { return { title: this.wp.get_the_title() }; }`,
  ),
};

/** Autosaves as the block editor does, and gives the path of the link that it gets. */
async function previewOf(id, route, extra = '') {
  const link = await wordpress.php(`$request = new WP_REST_Request('POST', '/wp/v2/${route}/${id}/autosaves');
    $request->set_body_params(['title' => 'Unsaved', 'content' => 'New words']);
    return rest_do_request($request)->get_data()['preview_link'];`);
  expect(link.startsWith(`${wordpress.frontendUrl}/?`)).toBe(true);
  return link.slice(wordpress.frontendUrl.length) + extra;
}

describe('a preview', () => {
  it("has a published post's unsaved title, content and image, and leaves its page alone", async () => {
    const site = await wordpress.frontend(THEME);
    const published = await site.text('/taking-a-bearing/');
    const { text, headers } = await site.get(await previewOf(23, 'posts', '&_thumbnail_id=5'));
    expect(text).toBe('single-post-taking-a-bearing|23|Unsaved|New words|winter-tops.jpg');
    expect([headers.get('cache-control'), headers.get('x-robots-tag')]).toEqual([
      'private, no-store',
      'noindex, nofollow',
    ]);
    await site.purge({ paths: ['/taking-a-bearing/'] });
    expect(await site.text('/taking-a-bearing/')).toBe(published);
  });

  it('works for a new draft, a custom type and the front page, with revisions off', async () => {
    await wordpress.writeFile(
      'wp-content/mu-plugins/no-revisions.php',
      `<?php add_filter('wp_revisions_to_keep', '__return_zero');`,
    );
    const draft = await wordpress.php(`update_option('show_on_front', 'page'); update_option('page_on_front', 7);
      $id = wp_insert_post(['post_title' => 'Auto Draft', 'post_status' => 'auto-draft']);
      wp_update_post(['ID' => 3, 'post_parent' => $id]); set_post_thumbnail($id, 3); return $id;`);
    const site = await wordpress.frontend(THEME);
    const trails = await wordpress.php(`return get_post_type_object('trail')->rest_base ?: 'trail';`);
    expect(await site.text(await previewOf(draft, 'posts'))).toBe(
      `single-post-unsaved|${draft}|Unsaved|New words|blue-hour.jpg`,
    );
    expect(await site.text(await previewOf(44, trails))).toMatch(/^single-trail-raven-edge\|44\|Unsaved\|New words/);
    expect(await site.text(await previewOf(7, 'pages'))).toMatch(/^front-page\|7\|Unsaved\|New words/);
    expect((await site.get(`/?p=${draft}`)).status).toBe(404);
  });

  it('needs a token that is for this post, and has not run out', async () => {
    const site = await wordpress.frontend(THEME);
    const path = await previewOf(23, 'posts');
    const expired = await wordpress.php(`$claims = '23.1.' . (time() - 1);
      return $claims . '.' . hash_hmac('sha256', "preview.$claims", WP_NODE_SECRET . wp_salt());`);
    for (const other of [path.replace('=23.', '=42.'), `/?wp-node-preview=${expired}`, '/?wp-node-preview=']) {
      expect((await site.get(other)).status).toBe(403);
    }
    expect(await site.text(`${path}&p=42`)).toContain('|23|');
  });
});

it.skipIf(!browserProgram)(
  'an editor logs in, edits, previews and saves, and the frontend follows',
  { timeout: 240_000 },
  async () => {
    const site = await wordpress.frontend();
    await wordpress.php(
      `update_user_meta(1, 'wp_persisted_preferences', ['core/edit-post' => ['welcomeGuide' => false], '_modified' => gmdate('c')]);`,
    );
    expect(await site.text('/counting-paces/')).not.toContain('Paces, counted');
    const tab = await openTab();
    await tab.goto(
      `${wordpress.url}/wp-login.php?redirect_to=${encodeURIComponent('/wp-admin/post.php?post=31&action=edit')}`,
    );
    await tab.evaluate(({ username, password }) => {
      Object.assign(document.querySelector('#user_login'), { value: username });
      Object.assign(document.querySelector('#user_pass'), { value: password }).form.submit();
    }, wordpress.admin);

    await tab
      .frameLocator('iframe[name=editor-canvas]')
      .getByRole('textbox', { name: 'Add title' })
      .fill('Paces, counted');
    await tab.getByRole('button', { name: 'View', exact: true }).click();
    const [preview] = await Promise.all([
      tab.context().waitForEvent('page'),
      tab.getByRole('menuitem', { name: /Preview in new tab/ }).click(),
    ]);
    await preview.waitForURL(`${wordpress.frontendUrl}/?wp-node-preview=*`);
    expect(await preview.locator('h1').textContent()).toBe('Paces, counted');
    expect(await site.text('/counting-paces/')).not.toContain('Paces, counted');

    await tab.getByRole('button', { name: /^(Update|Save)$/ }).click();
    const link = await tab
      .locator('.components-snackbar')
      .getByRole('link', { name: 'View Post' })
      .getAttribute('href');
    expect(link).toBe(`${wordpress.frontendUrl}/counting-paces/`);
    await preview.goto(link);
    expect(await preview.locator('h1').textContent()).toBe('Paces, counted');
  },
);
