import { beforeAll, describe, expect, it } from 'vitest';
import { withFooterAssets } from '../../../src/composers/enqueued-assets.ts';
import { useConnectedWordPress } from '../../support/connected.ts';
import { usePlainTheme } from '../../support/stand-ins.ts';
import { publish } from '../../support/visitors.ts';

const wordpress = useConnectedWordPress();
usePlainTheme(wordpress);

const PIECES = `<?php
  add_action('wp_enqueue_scripts', function () {
    foreach (['library' => [], 'slider' => ['library'], 'chart' => []] as $name => $needs) {
      wp_register_script($name, "https://cdn.example/$name.js", $needs, null, true);
    }
    wp_enqueue_script('site', 'https://cdn.example/site.js', [], null, true);
  });
  add_action('wp_footer', fn () => print '<div id="banner-' . wp_rand() . '">banner.js</div>');
  add_shortcode('slider', function () { wp_enqueue_script('slider'); return 'SLIDER'; });
  add_shortcode('chart', function ($given) {
    wp_enqueue_script('chart');
    wp_add_inline_script('chart', "draw('$given[0].js')");
    wp_localize_script('site', "data_$given[0]", ['file' => "data-$given[0].js"]);
  });
  add_shortcode('dialog', fn () => add_action('wp_footer', fn () => print '<dialog>dialog.js</dialog>') ? '' : '');
  add_shortcode('echoes', function () { echo 'ECHOED'; });
  add_action('template_redirect', fn () => add_shortcode('late', fn () => 'LATE'));
  add_action('widgets_init', fn () => register_sidebar(['id' => 'aside']));
  function get_fields($owner) { return $owner instanceof WP_Post && $owner->body ? ['body' => do_shortcode($owner->body)] : false; }
  function get_field_object($name) { return ['name' => $name]; }
  function get_field($name) { return get_fields(get_post())[$name]; }`;

beforeAll(async () => {
  await wordpress.writeFile('wp-content/mu-plugins/pieces.php', PIECES);
  const fields = {
    post_content: '[slider] [late] [echoes]',
    tags_input: ['listed'],
    meta_input: { body: '[chart f]' },
  };
  for (const post_title of ['One', 'Two']) await publish(wordpress, { post_title, ...fields });
  await wordpress.php(`update_option('widget_block', [9 => ['content' => '[slider]'], '_multiwidget' => 1]);
    update_option('sidebars_widgets', ['aside' => ['block-9'], 'array_version' => 3]);`);
});

const open = (view) => wordpress.frontend({ 'views/index.njk': `<body>${view}{{ wp_footer() }}</body>` });
const scriptsIn = (html) => html.match(/[\w-]+(?=\.js\b)/g).join(' ');
const LIST = '{% for post in posts %}{{ the_content() }}{% endfor %}';

describe('a page gets, once and in order, the scripts of', () => {
  it.each([
    ['posts in a list', '/tag/listed/', LIST, 'banner site library slider'],
    ['a widget', '/club/', '{{ dynamic_sidebar("aside") }}', 'banner site library slider'],
    ['a widget and the content', '/one/', `{{ dynamic_sidebar("aside") }}${LIST}`, 'banner site library slider'],
    ['a field', '/one/', '{{ get_field("body") }}', 'banner data-f site library slider chart f'],
    ['no field that it does not print', '/one/', LIST, 'banner site library slider'],
    ['a call that adds to the footer', '/club/', '{{ do_shortcode("[dialog]") }}', 'banner site dialog'],
    [
      'calls that add code to the same scripts',
      '/club/',
      '{{ do_shortcode("[chart a]") }}{{ do_shortcode("[chart b]") }}',
      'banner data-a data-b site chart a b',
    ],
  ])('%s', async (_, path, view, scripts) => {
    expect(scriptsIn(await (await open(view)).text(path))).toBe(scripts);
  });

  it('no call that was only expected', async () => {
    const site = await open('{{ do_shortcode("[slider]") if is_single("club") }}{{ do_shortcode("[chart a]") }}');
    expect(scriptsIn(await site.text('/club/'))).toContain('slider');
    expect(scriptsIn(await site.text('/hello-world/'))).toBe('banner data-a site chart a');
  });
});

it('prints what a shortcode echoes, and runs one that is registered late, in a list too', async () => {
  const site = await open(LIST);
  expect((await site.text('/one/')).match(/ECHOED|SLIDER|LATE/g).join()).toBe('ECHOED,SLIDER,LATE');
  expect((await site.text('/tag/listed/')).match(/ECHOED|LATE/g).join()).toBe('ECHOED,LATE,ECHOED,LATE');
});

it('gives a page one import map, before its first module', () => {
  const map = (name) => `<script type="importmap" id="wp-importmap">{"imports":{"${name}":"/${name}"}}</script>`;
  const module = '<script type="module" id="m"></script>';
  const merged = '<script type="importmap" id="wp-importmap">{"imports":{"a":"/a","b":"/b"}}</script>';
  expect(withFooterAssets(`${map('a')}</body>`, [map('b')])).toBe(`${merged}</body>`);
  expect(withFooterAssets(`${module}</body>`, [map('a'), map('b'), module])).toBe(`${merged}\n${module}</body>`);
});
