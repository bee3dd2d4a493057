import { beforeAll } from 'vitest';
import { publish } from './visitors.ts';

/** A plugin with forms, AJAX, a REST route and a basket. It notes each word that it is sent. */
const SHOP = `<?php
  function note($word) { file_put_contents(WP_CONTENT_DIR . '/words.txt', "$word\\n", FILE_APPEND); return $word; }
  function who() { return (wp_get_current_user()->user_login ?: 'guest') . ' at ' . $_SERVER['REMOTE_ADDR']; }
  add_action('wp_ajax_nopriv_say', fn () => wp_send_json(note($_POST['say']) . ' ' . who()));
  add_action('wp_ajax_say', fn () => wp_send_json(who()));
  add_action('wp_ajax_nopriv_headers', fn () => wp_send_json($_SERVER));
  add_action('wp_ajax_nopriv_login', function () { wp_set_auth_cookie(1); setcookie(LOGGED_IN_COOKIE, 'x'); setcookie('seen', '1'); wp_die(); });
  add_action('admin_post_nopriv_say', function () { note($_POST['say']); wp_safe_redirect(home_url('/club/?joined=1')); exit; });
  add_action('rest_api_init', fn () => register_rest_route('shop/v1', '/say', [
    'methods' => 'GET, POST, DELETE', 'permission_callback' => '__return_true', 'callback' => fn ($request) => note($request['say'])]));
  add_action('template_redirect', function () {
    if (isset($_REQUEST['add'])) { setcookie('basket', note($_REQUEST['add']), 0, '/', '127.0.0.1'); nocache_headers(); }
    if (isset($_GET['shop-ajax'])) wp_send_json(note($_POST['say']));
    if (isset($_POST['guest'])) note($_POST['guest']);
    if (is_page('cart')) define('DONOTCACHEPAGE', true);
  }, 0);
  add_shortcode('basket', fn () => 'basket: ' . esc_html($_COOKIE['basket'] ?? 'empty'));
  add_shortcode('rsvp', fn () => isset($_POST['guest'])
    ? 'Thanks, ' . esc_html($_POST['guest']) . ', ' . who() . (isset($_FILES['cv']) ? ', ' . md5_file($_FILES['cv']['tmp_name']) : '')
    : '<form method="post"><input name="guest"></form>');
  add_action('widgets_init', fn () => register_sidebar(['id' => 'aside']));`;

/** Gives WordPress that plugin and its pages. Returns a function that counts how often a word has arrived. */
export function useShop(wordpress) {
  beforeAll(async () => {
    await wordpress.writeFile('wp-content/words.txt', '');
    await wordpress.writeFile('wp-content/mu-plugins/shop.php', SHOP);
    for (const [post_title, post_content] of Object.entries({ cart: '[basket]', badge: '[basket]', rsvp: '[rsvp]' })) {
      await publish(wordpress, { post_type: 'page', post_title, post_content });
    }
    await publish(wordpress, { post_title: 'event', post_content: '[rsvp]' });
  });
  return async (word) =>
    (await wordpress.php(`return file(WP_CONTENT_DIR . '/words.txt');`)).filter((line) => line === `${word}\n`).length;
}

export const cookieOf = ({ headers }) =>
  headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');
