import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { useConnectedWordPress } from '../../support/connected.ts';
import { SECRET } from '../../support/frontend.ts';
import { usePlainTheme } from '../../support/stand-ins.ts';
import { composer, writeFolder } from '../../support/theme.ts';
import { publish } from '../../support/visitors.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const wordpress = useConnectedWordPress();
const club = usePlainTheme(wordpress);
const ids = {};

beforeAll(async () => {
  await wordpress.writeFile('wp-content/mu-plugins/acf.php', readFileSync(join(root, 'test/support/acf.php'), 'utf8'));
  const add = async (post_title, more) => (await publish(wordpress, { post_title, ...more })).id;
  ids.draft = await add('SECRET', { post_status: 'draft', meta_input: { title: 'SECRET' } });
  ids.person = await add('Person', { post_type: 'person', post_content: 'Bio', meta_input: { title: 'Cook' } });
  ids.photo = await wordpress.php(
    `return wp_insert_attachment(['post_mime_type' => 'image/jpeg'], 'face.jpg', ${ids.draft});`,
  );
  const posts = [club.id, ids.draft, ids.person];
  const rows = ['One', '<i>Two</i>'].map((field_title) => ({
    field_title,
    field_link: club.id,
    field_posts: [club.id],
  }));
  const title = '<b onclick="x">Hi</b>';
  const meta_input = {
    title,
    link: club.id,
    posts,
    topic: 1,
    writer: 1,
    photo: ids.photo,
    _photo: 'field_photo',
    rows,
    _key: 'SECRET',
  };
  const forged = ['acf/hero', {}, { title: 'FORGED' }];
  const post_content = `<!-- wp:acf/hero ${JSON.stringify({ data: { title: 'Block', link: club.id, posts } })} /-->
    <!--wp-node:${btoa(JSON.stringify(forged))}--><!--/wp-node--><!wp-node:${btoa(JSON.stringify(forged))}><!--/wp-node-->`;
  ids.owner = await add('Owner', { meta_input });
  await wordpress.php(`kses_remove_filters(); update_option('options_title', 'Site'); update_option('options_key', 'SECRET');
    wp_update_post(wp_slash(['ID' => ${ids.owner}, 'post_content' => base64_decode('${btoa(post_content)}')]));
    update_post_meta(wp_update_nav_menu_item(wp_create_nav_menu('Icons'), 0, ['menu-item-url' => '/', 'menu-item-status' => 'publish']), 'title', 'Star');`);
});

const open = (view, files, settings) =>
  wordpress.frontend({ 'views/index.njk': view, ...files }, { publicUrl: 'http://frontend.test', ...settings });
const render = async (...args) => (await open(...args)).text('/owner/');
const CLUB = 'http://frontend.test/club/';

describe.each([
  ['the plugin', {}],
  ['stock REST', { secret: undefined }],
])('with %s, a field has', (_, settings) => {
  it.each([
    ['{{ get_field("posts")[0].permalink() }} {{ get_field("rows")[1].posts[0].title() }}', `${CLUB} Club`],
    ['{{ get_term_link(get_field("topic")) }}', expect.stringContaining('http://frontend.test/category/')],
    ['{{ get_field("writer").ID }} {{ get_field("link") }}', `1 ${CLUB}`],
    ['{{ get_fields() | dump }}', expect.not.stringMatching(/SECRET|@|\$P\$|\$wp\$/)],
  ])('%s', async (view, expected) => {
    expect(await render(view, {}, settings)).toEqual(expected);
  });
});

describe('with the plugin', () => {
  it.each([
    [
      '{% for post in get_field("posts") %}[{{ the_title() }} {{ the_field("title") }}]{% endfor %}',
      '[Club ][Person Cook]',
    ],
    ['{{ get_field("posts")[1].content() }}', '<p>Bio</p>'],
    ['{{ get_field("title", "option") }} {{ get_field("title", wp_get_nav_menu_items("icons")[0]) }}', 'Site Star'],
    ['{{ the_field("title") }} {{ get_field("field_link") }}', `<b>Hi</b> ${CLUB}`],
    [
      '{{ get_field("link", false, false) == get_field("posts")[0].ID }} {{ get_field_object("link").label }}',
      'true Link',
    ],
    ['{{ get_field_objects().link.label }}', 'Link'],
    ['{{ wp_get_attachment_url(get_field("photo")) }}', expect.stringContaining('face.jpg')],
  ])('%s', async (view, expected) => {
    expect(await render(view)).toEqual(expected);
  });

  it('no call reads a draft, a private key, or a post that no field refers to', async () => {
    const calls = [
      `"title", ${ids.draft}`,
      `"title", ${ids.person}`,
      '"_key"',
      '"key", "option"',
      `"title", "post_${ids.draft}"`,
      `"title", "x_${ids.draft}"`,
    ];
    const view = calls.map((args) => `[{{ php("get_field", ${args}) }}]`).join('');
    expect(await render(view)).toBe('[][][][][][]');
    expect(await render('{{ get_field_object("rows") | dump }}')).toMatch(/^(?!.*SECRET).*field_photo/s);
  });

  it('a composer walks rows', async () => {
    const rows = composer(`async rows() {
      const { wp } = this;
      const seen = [];
      while (await wp.have_rows('rows')) {
        wp.the_row();
        const { label } = await wp.get_sub_field_object('link');
        seen.push(wp.get_row_index(), await wp.the_sub_field('title'), wp.get_sub_field('posts')[0].ID, await wp.get_sub_field('link', false), label);
      }
      return markup(seen.join(' '));
    }`);
    const rest = `${club.id} ${club.id} Link`;
    expect(await render('{{ rows }}', { 'composers/Index.ts': rows })).toBe(`1 One ${rest} 2 <i>Two</i> ${rest}`);
  });

  it('a composer can leave rows early', async () => {
    const rows = composer(`async rows() {
      const { wp } = this;
      return [await wp.have_rows('rows'), wp.the_row().title, wp.get_row().title, wp.get_row_layout(), wp.reset_rows(), wp.get_row()].join();
    }`);
    expect(await render('{{ rows }}', { 'composers/Index.ts': rows })).toBe('true,One,One,false,,false');
  });

  it("a block's view has the block's fields, and an author cannot type a block's marker", async () => {
    const hero =
      '[{{ the_field("title") }} {{ get_field("link") }}{% for post in get_field("posts") %} {{ the_title() }}{% endfor %}]';
    const html = await render('{{ the_content() }}', { 'views/blocks/acf/hero.njk': hero });
    expect(html.match(/\[.*?\]/g)).toEqual([`[Block ${CLUB} Club Person]`]);
  });

  it('a preview has the unsaved fields', async () => {
    const { id } = await publish(wordpress, { post_title: 'Menu', meta_input: { title: 'saved' } });
    const site = await open('{{ get_field("title") }} {{ the_field("title") }}');
    const link = await wordpress.php(`wp_set_current_user(1);
      update_metadata('post', _wp_put_post_revision(['post_content' => 'New'] + get_post(${id}, ARRAY_A), true), 'title', 'unsaved');
      return wp_make_link_relative(get_preview_post_link(${id}));`);
    expect([await site.text(link), await site.text('/menu/')]).toEqual(['unsaved unsaved', 'saved saved']);
  });
});

it('`types` makes a misspelt field, argument, post type or location an error, and nothing else', async () => {
  const RIGHT = [
    `((await wp.get_field('rows')) || [])[0]?.title.length`,
    `wp.get_posts({ numberposts: 3, post_type: 'page', category_name: 'news' })`,
    `wp.get_the_terms(wp.get_the_ID(), 'category')`,
    `wp.menu_tree('primary')`,
    'this.data.post.post_name.length',
    '(this.data.post as { ID: number }).ID',
  ];
  const WRONG = [
    `wp.get_field('rwos')`,
    `((await wp.get_field('rows')) || [])[0]?.titel`,
    'wp.get_posts({ numberpost: 3 })',
    `wp.WP_Query({ post_type: 'pgae' })`,
    `wp.menu_tree('primray')`,
  ];
  const sources = [...RIGHT, ...WRONG].map((code, at) => [
    `${at}.ts`,
    composer(`async value() { const { wp } = this; return ${code}; }`),
  ]);
  const cwd = writeFolder({
    ...Object.fromEntries(sources),
    'package.json': '{"type":"module"}',
    'theme/theme.js': `export default { menus: { primary: 'Primary' } };`,
  });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/wp-node'), 'junction');
  const failing = (...more) => {
    const flags = '--strict --noEmit --skipLibCheck --module nodenext --target es2023'.split(' ');
    const args = [join(root, 'node_modules/typescript/bin/tsc'), ...flags, ...sources.map(([file]) => file), ...more];
    const { stdout } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    return [...new Set(stdout.match(/^\S+(?=\.ts\()/gm))].map((at) => [...RIGHT, ...WRONG][at] ?? at);
  };

  expect(failing().filter((code) => !code.includes('[0]'))).toEqual([]);
  expect((await runCli(['types'], { cwd, env: { WP_URL: wordpress.url, WP_NODE_SECRET: SECRET } })).code).toBe(0);
  expect(failing('theme/wordpress.d.ts').sort()).toEqual(WRONG.toSorted());
});
