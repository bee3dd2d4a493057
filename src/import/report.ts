import { calledName, walk } from './php-ast.ts';
import { findPortComments } from './port-comments.ts';
import type { PhpFile } from './sage-theme.ts';

/** What a file does in WordPress, by the functions that it calls or the folder that it is in. */
const WORDPRESS_JOBS: [RegExp, string][] = [
  [/\b(?:register_(?:extended_)?(?:post_type|taxonomy))\b/, 'post types and taxonomies'],
  [/\bacf_add_\w+|^app\/(?:Fields|Options)\//, 'field groups'],
  [/\b(?:acf_)?register_block\w*|^app\/Blocks\//, 'blocks'],
  [/\badd_shortcode\b/, 'shortcodes'],
  [/\badd_(?:filter|action)\b/, 'filters and actions'],
];

/** What the developer has still to do, by file. */
export function writeReport(converted: ReadonlyMap<string, string>, otherPhp: PhpFile[], notes: string[]): string {
  const files = [...converted].map(([path, code]) => ({ path, comments: findPortComments(code) }));
  const count = (folder: string) => {
    const all = files.filter(({ path }) => path.startsWith(`${folder}/`));
    return `${all.filter(({ comments }) => comments.length === 0).length} of ${all.length} ${folder}`;
  };
  const left = files.flatMap(({ path, comments }) =>
    comments.length > 0 ? [`  theme/${path}`, ...comments.map(({ line, reason }) => `    ${line}: ${reason}`)] : [],
  );
  const inWordPress = otherPhp.flatMap(({ path, tree, error }) => {
    const evidence = [path, ...[...walk(tree)].map((node) => calledName(node))].join(' ');
    const jobs = error
      ? [`not read: ${error}`]
      : WORDPRESS_JOBS.filter(([pattern]) => pattern.test(evidence)).map(([, job]) => job);
    return jobs.length > 0 ? `  ${path}: ${jobs.join(', ')}` : [];
  });
  const section = (heading: string, lines: string[]) => (lines.length > 0 ? [[heading, ...lines].join('\n')] : []);
  return [
    `${count('views')} and ${count('composers')} are converted in full.`,
    ...section('Left in port: comments, which "wp-node check" lists too:', left),
    ...section(
      'This PHP belongs in WordPress. Keep the Sage theme active there, or move it to a plugin in wp-content/mu-plugins:',
      inWordPress,
    ),
    ...notes,
  ].join('\n\n');
}
