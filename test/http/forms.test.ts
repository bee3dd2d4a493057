import { describe, expect, onTestFinished, test } from 'vitest';
import { RestClient } from '../../src/rest/client.ts';
import { browserProgram, openTab } from '../support/browser.ts';
import { useConnectedWordPress } from '../support/connected.ts';
import { SECRET } from '../support/frontend.ts';
import { listening, publish, submit } from '../support/visitors.ts';
import { proxyTo } from '../support/wordpress.ts';

const wordpress = useConnectedWordPress();
const theme = {
  'views/index.njk': '{% for post in posts %}{{ the_content() }}{{ the_excerpt() }}{% endfor %}',
  'views/single.njk': `{% cache key=get_the_ID() %}{{ the_content() }}|{{ get_the_excerpt() }}|
    {{ get_comments_number() }}|{{ wp_list_comments() }}{{ comment_form() }}{% endcache %}`,
};
let writers = 0;
const writer = (comment) => ({ comment, author: 'A reader', email: `reader${++writers}@example.com` });
const RULES = `
  update_option('comment_previously_approved', 0);
  update_option('moderation_keys', 'doubtful');
  update_option('disallowed_keys', 'forbidden');`;
/** Moves every comment out of the flood rule's reach. */
const letTimePass = () =>
  wordpress.php(`${RULES} $GLOBALS['wpdb']->query("UPDATE wp_comments SET comment_date_gmt = '2020-01-01 00:00:00'");`);
const cookieOf = ({ headers }) => headers.get('set-cookie').split(';')[0];

describe.each([
  ['on stock WordPress', { secret: undefined }],
  ['with the plugin', {}],
])('%s', (_, settings) => {
  const hasPlugin = !('secret' in settings);

  test('an approved comment shows at once, as text, and WordPress refuses its double and a flood', async () => {
    const { id, path } = await publish(wordpress, { post_title: 'Open' });
    await letTimePass();
    const site = await wordpress.frontend(theme, settings);
    await site.get(path);
    const fields = {
      ...writer('Fine <script>alert(1)</script> day'),
      author: '"><i>Me',
      comment_post_ID: id,
      'redirect.to': '/elsewhere/',
    };

    const sent = await submit(site, path, fields);
    expect(sent.status).toBe(303);
    expect(sent.headers.get('location')).toMatch(new RegExp(`^${path}#comment-\\d+$`));
    const page = await site.text(path);
    expect(page).toMatch(/\|\s*1\|<li.*Fine alert\(1\) day/s);
    expect(page).not.toMatch(/<script|<i>/);
    const from = await wordpress.php(`return get_comments(['post_id' => ${id}])[0]->comment_author_IP;`);
    expect(from === '198.51.100.1').toBe(hasPlugin);

    const double = await submit(site, path, fields);
    expect(double).toMatchObject({
      status: 409,
      text: expect.stringContaining('role="alert">Duplicate comment detected'),
    });
    expect(double.text).toContain('Fine &lt;script&gt;alert(1)&lt;/script&gt; day</textarea>');
    expect(double.text).toContain('value="&quot;&gt;&lt;i&gt;Me"');
    expect(double.headers.get('cache-control')).toBe('private, no-store');
    expect(await submit(site, path, writer('Again'))).toMatchObject({
      status: 429,
      text: expect.stringContaining('too quickly'),
    });
    expect((await submit(site, path, { comment: 'No name' })).text).toContain('Please fill the required fields');
    expect(await site.text(path)).not.toContain('role="alert"');
  });

  test.for(['doubtful', 'forbidden'])('the writer of a %s comment learns that it waits', async (word) => {
    const { path } = await publish(wordpress, { post_title: 'Moderated' });
    await letTimePass();
    const site = await wordpress.frontend(
      { ...theme, 'views/single.njk': '{{ wp_list_comments() }}{{ comment_form() }}' },
      settings,
    );
    const location = (await submit(site, path, writer(`A ${word} word`))).headers.get('location');
    const page = await site.text(location);
    expect(page).toContain('Your comment is awaiting moderation.');
    expect(page).not.toContain(word);
    expect(await site.text(path)).not.toContain('awaiting');
  });

  test('a password opens one post for one visitor, and nothing shared ever holds its text', async () => {
    const password = `it's: 100% \\ "sëcret"`;
    const fields = { post_content: 'Hidden text', post_excerpt: 'Hidden excerpt', post_password: password };
    const { id, path } = await publish(wordpress, { post_title: 'Locked', ...fields });
    const other = await publish(wordpress, { post_title: 'Also locked', ...fields });
    await wordpress.php(`wp_insert_comment(['comment_post_ID' => ${id}, 'comment_content' => 'Hidden comment']);`);
    await letTimePass();
    const proxy = await proxyTo(wordpress.url);
    const site = await wordpress.frontend(theme, { ...settings, url: proxy.url });

    const wrong = await submit(site, path, { post_password: 'wrong' });
    expect(wrong).toMatchObject({ status: 403, text: expect.stringContaining('Invalid password.') });
    const right = await submit(site, path, { post_password: password });
    expect(right.headers.get('location')).toBe(path);
    expect(right.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax/);
    const cookie = cookieOf(right);

    const opened = await site.get(path, { cookie });
    expect(opened.text).toMatch(/Hidden text.*Hidden excerpt.*1\|.*Hidden comment/s);
    expect(opened.headers.get('cache-control')).toBe('private, no-store');
    expect((await submit(site, path, writer('Hidden reply'), { cookie })).status).toBe(303);
    expect(await site.text(path, { cookie })).toContain('Hidden reply');
    expect((await submit(site, path, writer('Uninvited'))).status).toBe(403);

    const borrowed = cookie.replace(`-${id}=`, `-${other.id}=`);
    const strangers = [
      [path],
      ['/'],
      ['/feed/'],
      ['/comments/feed/'],
      ['/', cookie],
      [other.path, borrowed],
      [path, `${cookie}x`],
    ];
    for (const [url, cookie = ''] of strangers) expect(await site.text(url, { cookie })).not.toContain('Hidden');
    expect(proxy.requests.filter(({ url }) => url.includes('100%'))).toEqual([]);

    await wordpress.php(`wp_update_post(['ID' => ${id}, 'post_password' => 'changed']);`);
    expect(await site.text(path, { cookie })).toMatch(/^<form(?!.*Hidden)/s);
  });

  test('a post with no content can be unlocked too', async () => {
    const { path } = await publish(wordpress, { post_title: 'Empty', post_password: 'right' });
    const site = await wordpress.frontend(theme, settings);
    expect((await submit(site, path, { post_password: 'wrong' })).status).toBe(403);
    expect((await submit(site, path, { post_password: 'right' })).status).toBe(303);
  });
});

test('guesses are limited for each visitor, also when sent together or under a made-up address', async () => {
  const { path } = await publish(wordpress, { post_title: 'Guessed', post_content: 'Text', post_password: 'right' });
  const site = await wordpress.frontend(theme, { trustProxy: '10.0.0.0/8' });
  const guess = (post_password, forwarded, address = '10.0.0.2') =>
    submit(site, path, { post_password }, { address, 'x-forwarded-for': forwarded });
  const guesses = await Promise.all(Array.from({ length: 14 }, (_, at) => guess('', `192.0.2.${at}, 2001:db8::${at}`)));
  expect(guesses.map(({ status }) => status).sort()).toEqual([...Array(10).fill(403), ...Array(4).fill(429)]);

  const late = await guess('right', '192.0.2.200', '2001:db8:0:0:5::1');
  expect(late).toMatchObject({ status: 429, text: expect.stringContaining('Too many wrong passwords') });
  expect(Number(late.headers.get('retry-after'))).toBeGreaterThan(500);
  expect((await guess('right', '2001:db8:0:1::1')).status).toBe(303);
});

test('a CDN may keep a list that has a locked post, but not the page that can be unlocked', async () => {
  const { path } = await publish(wordpress, { post_title: 'Behind a CDN', post_password: 'right' });
  const site = await wordpress.frontend({ ...theme, 'theme.ts': 'export default { onPurge() {} };' });
  expect((await site.get('/')).headers.get('cache-control')).toContain('s-maxage');
  expect((await site.get(path)).headers.get('cache-control')).toBe('public, max-age=0, must-revalidate');
});

test("an address that is passed on for a visitor opens none of the plugin's routes", async () => {
  const client = new RestClient({ url: wordpress.url, secret: SECRET, timeout: 60_000, concurrency: 1 });
  onTestFinished(() => client.close());
  expect((await client.get('/wp-node/v1/ping')).data).toHaveProperty('protocol');
  for (const route of ['ping', 'query']) {
    expect((await client.fetchFromHost(`/?rest+route=/wp-node/v1/${route}`)).status).toBe(401);
  }
});

test('a comment is kept in its form while WordPress is away', async () => {
  const { path } = await publish(wordpress, { post_title: 'Away' });
  const proxy = await proxyTo(wordpress.url);
  const site = await wordpress.frontend(theme, { url: proxy.url });
  await site.get(path);
  proxy.intercept = (_, response) => response.destroy();
  const sent = await submit(site, path, writer('A long thought'));
  expect(sent).toMatchObject({ status: 503, text: expect.stringMatching(/could not be sent.*A long thought/s) });
});

test('WordPress believes an address only from its frontend', async () => {
  const { id } = await publish(wordpress, { post_title: 'Direct' });
  await letTimePass();
  await fetch(`${wordpress.url}/wp-comments-post.php`, {
    method: 'POST',
    redirect: 'manual',
    headers: { 'x-wp-node-visitor': '192.0.2.9' },
    body: new URLSearchParams({ ...writer('Direct'), comment_post_ID: id }),
  });
  const from = await wordpress.php(`return get_comments(['post_id' => ${id}])[0]->comment_author_IP;`);
  expect(from).toBe('127.0.0.1');
});

test.runIf(browserProgram)('a visitor unlocks a post, comments and replies, with scripts off', async () => {
  const { path } = await publish(wordpress, { post_title: 'Members', post_content: 'Inside', post_password: 'right' });
  await letTimePass();
  const url = await listening(await wordpress.frontend('theme'));
  const tab = await openTab({ javaScriptEnabled: false });
  const unlock = async (password) => {
    await tab.getByLabel('Password:').fill(password);
    await tab.getByRole('button', { name: 'Enter' }).click();
  };
  const write = async (text) => {
    await tab.locator('#comment').fill(text);
    await tab.locator('#author').fill('A reader');
    await tab.locator('#email').fill('browser@example.com');
    await tab.getByRole('button', { name: 'Post Comment' }).click();
  };

  await tab.goto(url + path);
  await unlock('wrong');
  expect(await tab.getByRole('alert').innerText()).toBe('Invalid password.');
  await unlock('right');
  await tab.getByText('Inside').waitFor();
  await write('First');
  await tab.getByRole('link', { name: 'Reply to A reader' }).click();
  await write('Second');
  expect(await tab.getByRole('alert').innerText()).toContain('too quickly');
  await letTimePass();
  await tab.getByRole('button', { name: 'Post Comment' }).click();
  expect(await tab.locator('.children .comment-content').innerText()).toBe('Second');
});
