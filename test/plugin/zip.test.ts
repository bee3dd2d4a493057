import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { writeFolder } from '../support/theme.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();

it("writes a zip that WordPress's upgrader installs, and replaces it", async () => {
  const cwd = writeFolder();
  expect([(await runCli(['plugin'], { cwd })).code, (await runCli(['plugin'], { cwd })).code]).toEqual([0, 0]);

  await wordpress.writeFile('upload.zip', readFileSync(join(cwd, 'wp-node.zip')));
  const installed = await wordpress.php(`require_once ABSPATH . 'wp-admin/includes/class-wp-upgrader.php';
    $upgrader = new Plugin_Upgrader(new Automatic_Upgrader_Skin());
    return [$upgrader->install(ABSPATH . 'upload.zip'), $upgrader->plugin_info(), activate_plugin($upgrader->plugin_info())];`);
  expect(installed).toEqual([true, 'wp-node/wp-node.php', null]);

  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await wordpress.php('return WP_Node\\VERSION;')).toBe(version);
});

it.each([
  ['a text file', Buffer.from('Notes')],
  ['another zip', Buffer.from(zipSync({ 'photos/a.txt': new Uint8Array(1) }))],
])('leaves %s alone', async (_, contents) => {
  const file = join(writeFolder(), 'mine.zip');
  writeFileSync(file, contents);
  const { code, stderr } = await runCli(['plugin', file]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('is not a zip of this plugin')]);
  expect(readFileSync(file)).toEqual(contents);
});
