// Lets `npm start`, `npm test` and `npm pack` work alone in a fresh clone: installs if need be, then builds.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const changed = (file) => statSync(new URL(file, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isInstalled =
  changed('node_modules/typescript') && changed('node_modules/.package-lock.json') >= changed('package-lock.json');

// No dependency needs its install script, and one of them would want a compiler.
const steps = [...(isInstalled ? [] : ['npm ci --include=dev --ignore-scripts']), 'npm run --silent build'];
process.exit(spawnSync(steps.join(' && '), { cwd: root, stdio: 'inherit', shell: true }).status ?? 1);
