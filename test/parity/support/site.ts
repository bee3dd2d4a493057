import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Demo } from '../../../demo/index.ts';

/** The folder of the theme that a frontend must serve to be compared. */
export const NODE_THEME = join(import.meta.dirname, 'node-theme');
/** Where its counterpart is, below WordPress's root. */
export const PHP_THEME = 'wp-content/themes/parity';

/** Ids by slug. Pages that share one are named by their path. */
export type Ids = Record<'post' | 'term' | 'user', Record<string, number>>;

function phpSource(file: string): string {
  return readFileSync(join(import.meta.dirname, '../fixtures', file), 'utf8');
}

/** Runs one of the files in `fixtures/` as the administrator, and gives what it returns. */
export function runFixture<T>(wordpress: Demo, file: string): Promise<T> {
  return wordpress.php(phpSource(file).replace('<?php', ''));
}

/** Switches to the PHP theme, and adds what the demo lacks to be a hard case. Once for each WordPress. */
export async function prepareSite(wordpress: Demo): Promise<Ids> {
  const theme = join(import.meta.dirname, 'php-theme');
  for (const file of readdirSync(theme)) {
    await wordpress.writeFile(`${PHP_THEME}/${file}`, readFileSync(join(theme, file)));
  }
  await wordpress.writeFile('wp-content/mu-plugins/parity.php', phpSource('mu-plugin.php'));
  await wordpress.php(`update_option('theme_mods_parity', get_theme_mods()); update_option('stylesheet', 'parity');`);
  await runFixture(wordpress, 'content.php');
  const { post, term, user } = await runFixture<Ids>(wordpress, 'ids.php');
  return { post: strict(post), term: strict(term), user: strict(user) };
}

/** Both sides would agree about a call whose id is undefined, and nothing would have been tested. */
function strict(ids: Record<string, number>): Record<string, number> {
  return new Proxy(ids, {
    get(_, slug: string) {
      if (slug in ids) return ids[slug];
      throw new Error(`Nothing has the slug "${slug}".`);
    },
  });
}

const USUAL_OPTIONS = {
  permalink_structure: '/%postname%/',
  category_base: '',
  tag_base: '',
  show_on_front: 'posts',
  page_on_front: 0,
  page_for_posts: 0,
  posts_per_page: 10,
  timezone_string: '',
  gmt_offset: 0,
  wp_attachment_pages_enabled: 0,
};

/** Changes WordPress's options, and puts back those that an earlier configuration changed. */
export async function configure(wordpress: Demo, options: Record<string, string | number> = {}): Promise<void> {
  // The next request makes the rules again, once types and taxonomies have registered under the new structure.
  const all = JSON.stringify({ ...USUAL_OPTIONS, ...options, rewrite_rules: '' });
  await wordpress.php(`foreach (json_decode(<<<'JSON'\n${all}\nJSON, true) as $name => $value) {
    update_option($name, $value);
  }`);
}

/** Settings for a frontend that reads menus and options with an Application Password. */
export async function credentials(wordpress: Demo): Promise<{ username: string; appPassword: string }> {
  const appPassword = await wordpress.php<string>(
    `return WP_Application_Passwords::create_new_application_password(1, ['name' => uniqid()])[0];`,
  );
  return { username: wordpress.admin.username, appPassword };
}
