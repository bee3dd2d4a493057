/** Stand-ins for plugins that keep their data in options, meta, hidden posts and tables. Each shortcode runs its PHP. */
const STAND_INS = `<?php
add_action('init', function () {
  register_post_type('form');
  register_taxonomy('language', 'post', ['public' => false]);
  register_post_status('archived', ['public' => true]);
});
// A page's life must not depend on when WordPress's nonces next change.
add_filter('nonce_life', fn () => 200 * YEAR_IN_SECONDS);
add_shortcode('php', fn ($_, $code) => (string) (function () use ($code) { global $wpdb; return eval('return ' . hex2bin($code) . ';'); })());`;

/** Content that prints a PHP expression. */
export const printing = (expression) => `[php]${Buffer.from(expression).toString('hex')}[/php]`;

export async function installPluginData(wordpress) {
  await wordpress.writeFile('wp-content/mu-plugins/plugin-data.php', STAND_INS);
  await wordpress.php(`global $wpdb;
    foreach (['hours', 'rates', 'log', 'index'] as $name) {
      $wpdb->query("CREATE TABLE wp_shop_$name (id INT, text TEXT)");
      $wpdb->insert("wp_shop_$name", ['id' => 1, 'text' => 'OLD']);
    }`);
  // WordPress's first page writes options, such as its salts. That would shorten the life of a test's pages.
  await fetch(wordpress.url);
  await deliverPending(wordpress);
}

/** Runs statements as a cron job does. */
export const inCron = (wordpress, php) =>
  wordpress.php(`define('DOING_CRON', true); wp_set_current_user(0); global $wpdb; ${php}`);

/** Makes WordPress deliver what it has stored, without the wait. */
export const deliverPending = (wordpress) =>
  wordpress.php(`global $wpdb;
    foreach ($wpdb->get_results("SELECT * FROM $wpdb->options WHERE option_name LIKE 'wp_node_pending%'") as $row) {
      update_option($row->option_name, json_encode(['due' => 0] + json_decode($row->option_value, true)));
    }`);

/** `fresh`, `expired` or `purged`. Asking renews the page. */
export async function cacheStateOf(site, path) {
  const status = (await site.get(path)).headers.get('cache-status');
  return status.includes('ttl=-') ? 'expired' : status.includes('hit') ? 'fresh' : 'purged';
}

/** The seconds for which a page stays fresh. The theme needs an `onPurge`. */
export async function lifeOf(site, path) {
  return Number(/s-maxage=(\d+)/.exec((await site.get(path)).headers.get('cache-control'))?.[1]);
}
