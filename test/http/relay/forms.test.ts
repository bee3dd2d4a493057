import { hash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { useConnectedWordPress } from '../../support/connected.ts';
import { cookieOf, useShop } from '../../support/shop.ts';
import { PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { publish, submit } from '../../support/visitors.ts';

const wordpress = useConnectedWordPress();
const club = usePlainTheme(wordpress);
const timesSent = useShop(wordpress);
const open = (settings) => wordpress.frontend(PLAIN_THEME, settings);
const commentsWith = (text) => wordpress.php(`return get_comments(['search' => '${text}', 'count' => true]);`);

describe('a POST runs once in WordPress, and is answered', () => {
  it.each([
    ['/wp-admin/admin-ajax.php', 'ajax'],
    ['/wp-json/shop/v1/say', 'rest'],
    ['/?rest_route=/shop/v1/say', 'plain-rest'],
    ['/?shop-ajax=1', 'endpoint'],
  ])('at %s', async (path, say) => {
    const { status, text, headers } = await submit(await open(), path, { action: 'say', say });
    expect([status, headers.get('cache-control')]).toEqual([200, 'private, no-store']);
    expect(text).toContain(`"${say}`);
    expect(await timesSent(say)).toBe(1);
  });

  it('at admin-post.php, whose redirect leads to the frontend', async () => {
    const { status, headers } = await submit(await open(), '/wp-admin/admin-post.php', { action: 'say', say: 'join' });
    expect([status, headers.get('location'), await timesSent('join')]).toEqual([302, '/club/?joined=1', 1]);
  });

  it("at a page: in the theme, with the visitor's address, and for that visitor alone", async () => {
    const site = await open();
    const { text } = await submit(site, '/rsvp/', { guest: 'Ann' });
    expect(text).toMatch(/OUR-HEADER.*Thanks, Ann, guest at 198\.51\.100\.1.*OUR-FOOTER/s);
    expect(await site.text('/rsvp/')).not.toContain('Ann');
    expect(await timesSent('Ann')).toBe(1);
  });

  it('with a file that is larger than a route may take', async () => {
    const file = Buffer.alloc(1_200_000, Buffer.from([0, 13, 10, 45, 200, 255]));
    const body = new FormData();
    body.set('guest', 'Bo');
    body.set('cv', new Blob([file]), 'cv.pdf');
    expect(await (await (await open()).fetch('/rsvp/', { method: 'POST', body })).text()).toContain(hash('md5', file));
  });

  it.each([
    ['a widget', '{{ dynamic_sidebar("aside") }}', '/club/'],
    ['a call', '{{ do_shortcode("[rsvp]") }}', '/club/'],
    ['a listed post', '{% for post in posts %}{{ the_content() }}{% endfor %}', '/'],
  ])('by a form in %s', async (guest, view, path) => {
    await wordpress.php(`update_option('widget_block', [9 => ['content' => '[rsvp]'], '_multiwidget' => 1]);
      update_option('sidebars_widgets', ['aside' => ['block-9'], 'array_version' => 3]);`);
    const site = await wordpress.frontend({ 'views/index.njk': view });
    expect(await site.text(path)).toContain('<form');
    expect((await submit(site, path, { guest })).text).toContain(`Thanks, ${guest}`);
    expect(await site.text(path)).not.toContain('Thanks');
    expect(await timesSent(guest)).toBe(1);
  });
});

describe('the comment form', () => {
  it('is not any form that has a field named comment', async () => {
    const { text } = await submit(await open(), '/event/', { guest: 'Cy', author: 'Cy', comment: 'a private note' });
    expect(text).toContain('Thanks, Cy');
    expect(await commentsWith('a private note')).toBe(0);
  });

  it("is not a form in the content that has only a comment's fields", async () => {
    await publish(wordpress, { post_title: 'ask', post_content: '<form><textarea name="comment"></textarea></form>' });
    await submit(await open(), '/ask/', { author: 'Cy', email: 'cy@example.com', comment: 'a private question' });
    expect(await commentsWith('a private question')).toBe(0);
  });

  it("may be a theme's own, with further and repeated fields", async () => {
    await standIn(
      wordpress,
      `add_filter('comment_flood_filter', '__return_false', 99);
      add_filter('pre_comment_content', fn ($text) => $text . implode('+', $_POST['topics']));`,
    );
    const form = '<form method="post"><textarea name="comment"></textarea><input name="topics[]"></form>';
    const site = await wordpress.frontend({ 'views/index.njk': form });
    const body = new URLSearchParams('author=Al&email=al@example.com&comment=On+&topics[]=maps&topics[]=boots');
    expect((await site.fetch('/club/', { method: 'POST', body })).status).toBe(303);
    expect(await commentsWith('maps+boots')).toBe(1);
  });

  it('has the fields that plugins add, and keeps them filled in after a refusal', async () => {
    await standIn(
      wordpress,
      `add_filter('comment_flood_filter', '__return_false', 99);
      add_action('comment_form_after_fields', fn () => print '<input name="town"><input type="checkbox" name="agree">');
      add_filter('preprocess_comment', fn ($comment) => isset($_POST['agree']) ? $comment : wp_die('Please agree.', 400));`,
    );
    const site = await wordpress.frontend({ 'views/index.njk': '{{ comment_form() }}' });
    expect(await site.text('/club/')).toContain('<input name="town">');
    const fields = { comment_post_ID: club.id, author: 'Di', email: 'di@example.com', comment: 'Hi <b>', town: '"Ely' };
    const refused = await submit(site, '/club/', fields);
    expect(refused.text).toMatch(/Please agree\..*Hi &lt;b&gt;<\/textarea>.*name="town" value="&quot;Ely"/s);
    expect((await submit(site, '/wp-comments-post.php', { ...fields, agree: 'on' })).status).toBe(303);
    expect(await commentsWith('di@example.com')).toBe(1);
  });
});

describe("a guest's cookie", () => {
  it('comes back to a personal page, and is never seen by another visitor', async () => {
    const site = await open();
    const added = await submit(site, '/club/', { add: 'mug' });
    expect(added.headers.getSetCookie()).toEqual(['basket=mug; path=/']);
    const cookie = cookieOf(added);
    for (let round = 0; round < 2; round += 1) {
      expect(await site.text('/cart/', { cookie })).toContain('basket: mug');
      // This page reads the cookie, but does not say that it is personal.
      await site.get('/badge/?page=0', { cookie });
      await site.get('/badge/', { cookie });
      for (const path of ['/cart/', '/badge/', '/badge/?page=0']) {
        const { text, headers } = await site.get(path);
        expect([path, text.includes('mug'), headers.has('set-cookie')]).toEqual([path, false, false]);
      }
    }
    expect((await site.get('/badge/', { cookie })).hit).toBe(true);
  });

  it('can be set by a link, which acts once', async () => {
    const site = await open();
    expect(cookieOf(await site.get('/club/?add=cup'))).toBe('basket=cup');
    expect(cookieOf(await site.get('/club/?add=jug', { cookie: 'basket=cup' }))).toBe('basket=jug');
    expect([await timesSent('cup'), await timesSent('jug')]).toEqual([1, 1]);
  });

  it('is set once by a link to a page that needs further visits, also for a visitor who has unlocked a post', async () => {
    const site = await wordpress.frontend({ 'views/index.njk': '{{ do_shortcode("[basket]") }}' });
    await publish(wordpress, { post_title: 'locked', post_password: 'key' });
    await site.get('/club/?add=pot');
    const cookie = cookieOf(await submit(site, '/locked/', { post_password: 'key' }));
    await site.get('/club/?add=pan', { cookie });
    expect([await timesSent('pot'), await timesSent('pan')]).toEqual([1, 1]);
  });

  it('can be set as late as `shutdown`', async () => {
    await standIn(wordpress, `add_action('shutdown', fn () => isset($_POST['guest']) && setcookie('late', '1'), 0);`);
    expect(cookieOf(await submit(await open(), '/rsvp/', { guest: 'Late' }))).toBe('late=1');
  });

  it("does not go with another visitor's calls", async () => {
    await standIn(wordpress, `add_shortcode('note', fn ($_, $word) => note($word . ($_COOKIE['basket'] ?? '')));`);
    const site = await wordpress.frontend({
      'views/index.njk': '{{ do_shortcode("[note]" ~ get_search_query() ~ "[/note]") }}',
    });
    await site.get('/?s=one', { cookie: 'basket=A' });
    await site.get('/?s=two', { cookie: 'basket=B' });
    expect([await timesSent('oneA'), await timesSent('oneB'), await timesSent('twoB')]).toEqual([1, 0, 1]);
  });

  it('does not keep a search out of the cache', async () => {
    const site = await open();
    const isHit = async () => (await site.get('/?s=club', { cookie: '_ga=1' })).hit;
    expect([await isHit(), await isHit(), await isHit()]).toEqual([false, false, true]);
  });

  it('is not kept with a shared page', async () => {
    await standIn(wordpress, `add_action('init', fn () => setcookie('visitor', wp_rand()));`);
    const site = await open();
    const answers = [await site.get('/club/'), await site.get('/club/')];
    expect(answers.map(({ hit, headers }) => [hit, headers.has('set-cookie')])).toEqual([
      [false, false],
      [true, false],
    ]);
  });
});
