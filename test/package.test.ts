import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { freePort, untilListening } from './support/programs.ts';
import { writeFolder } from './support/theme.ts';
import { useWordPress } from './support/wordpress.ts';

/** The oldest that "engines" allows, and a recent one. */
const NODES = ['20.19.0', '24'];
const MOST_BYTES = 50_000_000;

const COMPOSER = `import { Composer, markup } from 'wp-node';

export default class Typed extends Composer {
  async with() {
    // @ts-expect-error A type that had decayed to any would let this pass.
    const safe: number = markup('<hr>');
    // @ts-expect-error The same.
    const posts: string = await this.wp.get_posts({ numberposts: 1 });
    return { safe, posts };
  }
}
`;

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
// `npm run` puts the checkout's own tools on the path, where they would stand in for any that a project lacks.
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();

function run(program, args, options) {
  return new Promise((resolve) => {
    execFile(program, args, options, (error, stdout, stderr) => resolve({ error, stdout, stderr }));
  });
}

async function succeed(program, args, options) {
  const { error, stdout } = await run(program, args, options);
  if (error) throw new Error(`${error.message}\n${stdout}`);
  return stdout;
}

const npm = (cwd, args, path = PATH) => succeed('npm', args, { cwd, env: { ...process.env, PATH: path } });
const install = (cwd, args, path) =>
  npm(cwd, ['install', '--include=dev', '--prefer-offline', '--no-audit', '--no-fund', ...args], path);
const newFolder = () => writeFolder({ 'package.json': '{}' });

const wordpress = useWordPress();
let tarball = '';

beforeAll(async () => {
  const folder = writeFolder();
  await npm(root, ['pack', '--pack-destination', folder]);
  tarball = join(folder, readdirSync(folder)[0]);
});

it('gives publint nothing to say', async () => {
  expect(await succeed(join(root, 'node_modules/.bin/publint'), ['--strict', tarball])).toContain('All good');
});

describe.each(NODES)('installed from the tarball on Node %s', (version) => {
  const holder = newFolder();
  const bin = join(holder, 'node_modules/.bin/wp-node');
  const env = {};
  const wpNode = (...args) => run(bin, args, { cwd: holder, env });

  beforeAll(async () => {
    const runtime = newFolder();
    await install(runtime, [`node@${version}`]);
    env.PATH = join(runtime, 'node_modules/.bin') + delimiter + PATH;
    expect(await succeed('node', ['--version'], { env })).toContain(`v${version}`);
    await install(holder, ['--engine-strict', tarball], env.PATH);
  });

  it('takes less than 50 MB', async () => {
    const kibibytes = Number.parseInt(await succeed('du', ['-sk', join(holder, 'node_modules')]), 10);
    expect(kibibytes * 1024).toBeLessThan(MOST_BYTES);
  });

  it('serves a site through the starter theme, without a warning', async () => {
    const port = await freePort();
    const server = spawn(bin, ['serve', '--url', wordpress.url, '--port', port], { cwd: holder, env });
    const closed = once(server, 'close');
    const stderr = server.stderr.setEncoding('utf8').toArray();
    onTestFinished(() => server.kill('SIGKILL'));
    await Promise.race([untilListening(port), closed]);
    if (server.exitCode !== null) throw new Error(`The server did not start: ${(await stderr).join('')}`);

    const { title, path } = await wordpress.php(`$post = get_posts(['has_password' => false])[0];
      return ['title' => get_the_title($post), 'path' => wp_make_link_relative(get_permalink($post))];`);
    const get = (address) => fetch(new URL(address, `http://127.0.0.1:${port}`));
    const page = await get(path);
    const html = await page.text();
    expect([page.status, html]).toEqual([200, expect.stringContaining(title)]);
    // The first hit and the later ones are sent in different ways.
    for (let hit = 0; hit < 3; hit += 1) expect(await (await get(path)).text()).toBe(html);
    const stylesheet = readFileSync(join(root, 'theme/public/app.css'), 'utf8');
    expect(await (await get('/app.css')).text()).toBe(stylesheet);
    // The starter theme inlines its stylesheets.
    expect(html).toContain(/--[\w-]+:/.exec(stylesheet)[0]);

    server.kill();
    expect([await closed, await stderr]).toEqual([[0, null], []]);
  });

  it('writes the whole plugin', async () => {
    expect(await wpNode('plugin')).toMatchObject({ error: null, stderr: '' });
    const names = Object.keys(unzipSync(readFileSync(join(holder, 'wp-node.zip'))));
    const files = filesIn(join(root, 'plugin')).map((name) =>
      name.replace('stubs-for-updating-from-0.1.0/class-', 'includes/class-'),
    );
    expect(names.toSorted()).toEqual(files.map((name) => `wp-node/${name}`).toSorted());
  });

  it('says what --demo needs, in the versions that are tested', async () => {
    const specs = Object.entries(manifest.devDependencies)
      .filter(([name]) => /^@(php-wasm|wp-playground)\//.test(name))
      .map((entry) => entry.join('@'));
    const { error, stderr } = await wpNode('serve', '--demo', '--port', '0');
    expect(error.code).toBe(1);
    expect(stderr).toMatch(/^wp-node: .* npm install .*\n$/);
    expect(stderr).toContain(specs.join(' '));
  });

  it('starts a project that installs, has types, and passes its own tests', async () => {
    const project = writeFolder();
    expect(await wpNode('init', project)).toMatchObject({ error: null, stderr: '' });
    expect(filesIn(join(project, 'theme'))).toEqual(filesIn(join(root, 'theme')));
    await install(project, [], env.PATH);
    await npm(project, ['run', 'check'], env.PATH);
    await npm(project, ['test'], env.PATH);

    // Without "paths", the types are found as in any other project: by the package's "exports".
    const strict = { extends: './tsconfig.json', compilerOptions: { skipLibCheck: false, paths: {} } };
    writeFileSync(join(project, 'strict.json'), JSON.stringify(strict));
    writeFileSync(join(project, 'theme/composers/Typed.ts'), COMPOSER);
    await succeed(join(project, 'node_modules/.bin/tsc'), ['-p', 'strict.json'], { cwd: project, env });
  });
});
