// Compiles src/ to dist/, afresh, so that a deleted source leaves nothing behind.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
// npm also prepares an installed copy that a project links to, and that one is built already.
if (!existsSync(new URL('src', root))) process.exit(0);

const tsc = fileURLToPath(new URL('bin/tsc', import.meta.resolve('typescript/package.json')));

rmSync(new URL('dist', root), { recursive: true, force: true });
process.exit(
  spawnSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { cwd: root, stdio: 'inherit' }).status ?? 1,
);
