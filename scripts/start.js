// `npm start`: serves the site that is named, or else the embedded demo.
import { loadSettings } from '../dist/cli/environment.js';

const flags = process.argv.slice(2);
const isNamed = flags.some((flag) => flag.startsWith('--url')) || loadSettings({}).url;
process.argv.splice(2, 0, 'serve', ...(isNamed ? [] : ['--demo']));
await import('../dist/cli/main.js');
