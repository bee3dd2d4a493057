import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { beforeEach, expect, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { writeFolder } from '../support/theme.ts';
import { useWordPress } from '../support/wordpress.ts';
import { connect, type Receiver, startReceiver, storedOptions } from './receiver.ts';

const wordpress = useWordPress({ plugins: { 'wp-node': 'plugin' } });
const MAIN_FILE = 'wp-node/wp-node.php';
const HEADER = '<?php\n/* Plugin Name: wp-node */\n';
const ALL = [{ all: true }];
let current: Uint8Array;
let frontend: Receiver;

/** The calls that release 0.1.0 makes, through its own autoloader, after its files have been replaced. */
const RELEASE_0_1_0 = `${HEADER}
namespace WP_Node;
const VERSION = '0.1.0';
spl_autoload_register(function ($name) {
  $file = __DIR__ . '/includes/class-' . strtolower(strtr(substr($name, strlen('WP_Node') + 1), '_', '-')) . '.php';
  if (str_starts_with($name, 'WP_Node') && is_file($file)) require $file;
});
final class Settings {
  static function frontend() { return get_option('wp_node_settings')['url']; }
  static function secret() { return get_option('wp_node_settings')['secret']; }
}
add_action('upgrader_process_complete', function () {
  $changes = new Changes();
  $changes->add_all();
  $changes->add_user(1);
  $changes->flag(1, 'meta');
  Names::has([], 'cron') || Names::is_ignored_meta('_edit_lock', 'post');
  Place::is_visible(get_post(1)) || Place::is_visible_taxonomy('category') || Place::depends_on('author');
  Links::is_server_request() || Links::to_frontend(home_url());
  add_action('shutdown', function () use ($changes) {
    if ($changes->is_all() && !$changes->is_empty()) Pending::create(Changes::everything(), microtime(true), 0);
    Pending::all();
  });
});`;

/** Installs a zip over the active plugin, and then runs `after` in the same request. */
async function install(zip: Uint8Array, after = '') {
  await wordpress.writeFile('upload.zip', Buffer.from(zip));
  frontend.bodies = [];
  const result = await wordpress.php(`require_once ABSPATH . 'wp-admin/includes/class-wp-upgrader.php';
    $upgrader = new Plugin_Upgrader(new Automatic_Upgrader_Skin());
    $result = $upgrader->install(ABSPATH . 'upload.zip', ['overwrite_package' => true]);
    ${after}
    return $result;`);
  expect(result).toBe(true);
}

const singleFile = (code: string) => zipSync({ [MAIN_FILE]: strToU8(code) });
const pending = async () => (await storedOptions(wordpress)).filter((name) => name.includes('pending'));

beforeEach(async () => {
  const cwd = writeFolder();
  await runCli(['plugin'], { cwd });
  current = readFileSync(join(cwd, 'wp-node.zip'));
  frontend = await startReceiver();
  await install(current);
  await connect(wordpress, frontend.url);
});

it('purges everything when an update removes every class file', async () => {
  const classes = Object.keys(unzipSync(current)).flatMap(
    (path) => path.match(/includes\/\w+\/class-(.+)\.php$/)?.[1].replaceAll('-', '_') ?? [],
  );
  expect(classes).toContain('change_set');
  await install(
    singleFile(HEADER),
    `foreach (${JSON.stringify(classes)} as $name) if (!class_exists('WP_Node\\\\' . $name)) return $name;`,
  );
  expect(frontend.bodies).toEqual(ALL);
  expect(await pending()).toEqual([]);
});

it('lets release 0.1.0 finish the request that replaces it', async () => {
  await install(singleFile(RELEASE_0_1_0));
  await install(current);
  expect(frontend.bodies).toEqual(ALL);
  expect(await pending()).toEqual([]);
});

it('retries the purge of that request if the frontend is unavailable', async () => {
  await install(singleFile(RELEASE_0_1_0));
  const accept = frontend.answer;
  frontend.answer = (response) => response.writeHead(503).end();
  await install(current);
  expect(await pending()).toHaveLength(1);

  Object.assign(frontend, { answer: accept, bodies: [] });
  await wordpress.php(`do_action('wp_node_retry');`);
  expect(frontend.bodies).toEqual(ALL);
});

it('delivers a row that release 0.1.0 stored', async () => {
  const changes = { all: false, posts: { 9999: { places: [null], meta: true } }, terms: [], users: { 1: 1 } };
  const row = JSON.stringify({ version: 1, since: 1700000000.5, attempts: 2, due: 1700000010, changes });
  frontend.bodies = [];
  await wordpress.php(`add_option('wp_node_pending_0123456789abcdef01234567', '${row}', '', false);`);
  expect(frontend.bodies).toEqual([
    {
      posts: [9999],
      users: [1],
      details: { protocol: 1, posts: [{ id: 9999, places: [null], meta: true }], terms: [] },
    },
  ]);
  expect(await pending()).toEqual([]);
});
