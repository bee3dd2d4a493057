// Writes docs/tag-reference.md from the template tags' own signatures and comments. With --check, only compares.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const folder = new URL('../src/facade/tags/', import.meta.url);
const target = new URL('../docs/tag-reference.md', import.meta.url);
const EXPORT = /\/\*\* ((?:(?!\*\/).)+) \*\/\nexport (?:(async )?function (\w+)(?:<[^(]*>)?\(|const (\w+) = (\w+);)/g;

/** The text from `start` to the bracket that closes the one before it, cut at its outermost commas. */
function parametersAt(source, start) {
  const parameters = [''];
  let depth = 0;
  for (const token of source.slice(start).matchAll(/'[^']*'|=>|./gs)) {
    const [text] = token;
    if ('([{<'.includes(text)) depth += 1;
    if (')]}>'.includes(text) && depth-- === 0) return { parameters, end: start + token.index };
    if (text === ',' && depth === 0) parameters.push('');
    else parameters[parameters.length - 1] += text;
  }
}

function describe(source, match) {
  const [whole, comment, isAsync, name, alias, original] = match;
  if (alias) return { name: alias, call: `${alias}()`, comment: `The same as \`${original}()\`.` };
  const { parameters, end } = parametersAt(source, match.index + whole.length);
  const names = parameters
    .map((parameter) => parameter.trim())
    .filter((parameter) => parameter !== '' && !parameter.startsWith('this:'))
    .map((parameter) =>
      /^\.\.\.\[/.test(parameter) ? /\[(.*?)\]/.exec(parameter)[1] : (/^[.\w]+/.exec(parameter)?.[0] ?? 'options'),
    );
  const waits = Boolean(isAsync) || source.startsWith('): Promise', end);
  return { name, call: `${name}(${names.join(', ')})`, comment, waits };
}

const sections = readdirSync(folder)
  .filter((file) => file !== 'index.ts')
  .sort()
  .map((file) => {
    const source = readFileSync(new URL(file, folder), 'utf8');
    const rows = [...source.matchAll(EXPORT)].map((match) => {
      const { call, comment, waits } = describe(source, match);
      const needsPlugin = comment.endsWith('Needs the plugin.');
      const runsInPhp = comment.endsWith('Runs in WordPress.');
      const marks = [waits && 'async', needsPlugin && '**plugin**', runsInPhp && '**PHP**'].filter(Boolean).join(', ');
      return `| \`${call}\` | ${comment.replace(/ ?(Needs the plugin|Runs in WordPress)\.$/, '').replaceAll('|', '\\|')} | ${marks} |`;
    });
    const title = file
      .replace('.ts', '')
      .replace('-', ' ')
      .replace(/^./, (letter) => letter.toUpperCase());
    return `## ${title}\n\n| tag | gives | |\n| --- | --- | --- |\n${rows.join('\n')}\n`;
  });

const page = `# Every template tag

Generated from the source by \`npm run docs\`. [Template tags](template-tags.md) has the rules that they share.
One marked async returns a promise. One marked **plugin** gives nothing without [the plugin](plugin.md).
One marked **PHP** [runs in WordPress](calling-php.md), as does every allowed function that is not listed here. All others run in Node.

${sections.join('\n')}`;

if (!process.argv.includes('--check')) writeFileSync(target, page);
else if (readFileSync(target, 'utf8') !== page)
  throw new Error('docs/tag-reference.md is out of date. Run `npm run docs`.');
