import { describe, expect, it, onTestFinished } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { useConnectedWordPress } from '../../support/connected.ts';
import { SECRET } from '../../support/frontend.ts';
import { fromPhp, inLayout, PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { writeFolder } from '../../support/theme.ts';

const wordpress = useConnectedWordPress();
const club = usePlainTheme(wordpress);
const FRAMED = `<?php get_header(); echo '<a href="', home_url('/about/'), '">SHOP</a>'; get_footer();`;

const useTemplate = (name, source, more = '') =>
  standIn(
    wordpress,
    `${more} add_filter('template_include', fn ($file) => is_single('club') ? __DIR__ . '/parts/${name}' : $file, 99);`,
    { [name]: source },
  );
const open = async (path, views = {}) => (await wordpress.frontend({ ...PLAIN_THEME, ...views })).get(path);

describe("a plugin's template", () => {
  it('is served whole if it asks for no header and footer', async () => {
    await useTemplate('soon.php', `<!doctype html><a href="<?= home_url('/about/') ?>">Soon</a>`);
    expect((await open('/club/')).text).toBe(`<!doctype html><a href="${wordpress.frontendUrl}/about/">Soon</a>`);
  });

  it("is the content of the theme's page if it asks for them, with the assets that it enqueues", async () => {
    const enqueue = `add_action('wp_enqueue_scripts', fn () => wp_enqueue_style('shop', content_url('shop.css')));`;
    await useTemplate('shop.php', FRAMED, enqueue);
    const { text } = await open('/club/');
    expect(text).toMatch(/shop\.css.*OUR-HEADER.*<a href="\/about\/">SHOP<\/a>.*OUR-FOOTER/s);
    expect(text).not.toMatch(/PHP-HEADER|PHP-FOOTER|THE-TEXT|THE-COMMENT/);
  });

  it('prefers the view plugin-template to page', async () => {
    await useTemplate('shop.php', FRAMED);
    const page = { 'views/page.njk': 'page', 'views/single.njk': 'single' };
    expect((await open('/club/', page)).text).toBe('page');
    expect((await open('/club/', { ...page, 'views/plugin-template.njk': 'own' })).text).toBe('own');
  });

  it('gives way to a view of its name, which explain prints', async () => {
    await useTemplate('shop.php', FRAMED);
    expect((await open('/club/', { 'views/shop.njk': '{{ the_title() }} is ours' })).text).toBe('Club is ours');
    const args = ['explain', '/club/', '--url', wordpress.url, '--theme', writeFolder(PLAIN_THEME)];
    expect((await runCli(args, { env: { WP_NODE_SECRET: SECRET } })).stdout).toMatch(/Plugin's template\s+shop\./);
  });

  it('does not give way to a view of the template hierarchy, which would show what it hides', async () => {
    await useTemplate('single.php', 'Members only');
    expect((await open('/club/', { 'views/single.njk': inLayout('{{ the_content() }}') })).text).toBe('Members only');
  });

  it("keeps its output if it wraps the PHP theme's template", async () => {
    await useTemplate(
      'wrapper.php',
      `<?php $hide = fn () => 'Members only';
      add_filter('the_content', $hide); include get_index_template(); remove_filter('the_content', $hide);`,
    );
    const { text } = await open('/club/');
    expect(text).toMatch(/OUR-HEADER.*Members only/s);
    expect(text).not.toContain('THE-TEXT');
  });

  it('draws the page of a rewrite rule', async () => {
    await standIn(
      wordpress,
      `add_filter('query_vars', fn ($vars) => [...$vars, 'map']);
      add_action('init', function () { add_rewrite_rule('^map/(\\w+)/?$', 'index.php?map=$matches[1]', 'top'); flush_rewrite_rules(false); });
      add_filter('template_include', fn ($file) => get_query_var('map') ? __DIR__ . '/parts/map.php' : $file);`,
      { 'map.php': `<?php get_header(); echo 'Map of ', get_query_var('map'); get_footer();` },
    );
    const { status, text } = await open('/map/skye/');
    expect(status).toBe(200);
    expect(text).toMatch(/OUR-HEADER\s*Map of skye\s*OUR-FOOTER/);
  });

  it('may be a block template, under a block theme', async () => {
    const header = '<!-- wp:template-part {"slug":"header"} /-->';
    const files = { 'style.css': '/* Theme Name: Blocks */', 'parts/header.html': 'PHP-HEADER' };
    for (const [name, source] of Object.entries({
      ...files,
      'templates/index.html': `${header}<!-- wp:post-content /-->`,
    })) {
      await wordpress.writeFile(`wp-content/themes/blocks/${name}`, source);
    }
    await wordpress.php(`switch_theme('blocks');`);
    onTestFinished(() => wordpress.php(`switch_theme('plain');`));
    await standIn(
      wordpress,
      `add_filter('get_block_templates', function ($templates, $query) {
        if (!in_array('single-post-club', $query['slug__in'] ?? [])) return $templates;
        $own = new WP_Block_Template();
        [$own->id, $own->slug, $own->theme] = ['shop//single-post-club', 'single-post-club', 'shop'];
        [$own->source, $own->content] = ['plugin', '${header}<p>SHOP</p>'];
        return [$own, ...$templates];
      }, 10, 2);`,
    );
    expect((await fromPhp(wordpress, club.path)).text).toMatch(/PHP-HEADER.*SHOP/s);
    const { text } = await open(club.path);
    expect(text).toMatch(/OUR-HEADER.*SHOP.*OUR-FOOTER/s);
    expect(text).not.toMatch(/PHP-HEADER|THE-TEXT/);
    expect((await open(club.path, { 'views/single-post-club.njk': 'ours' })).text).toBe('ours');
    expect((await open('/about/')).text).not.toContain('SHOP');
  });
});
