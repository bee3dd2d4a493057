import { type PhpNode, stringOf, Unconvertible } from '../php-ast.ts';
import type { Code } from './code.ts';
import type { Translator } from './translator.ts';

/** The theme's images and fonts are copied to public/, without the `resources/` before their names. */
export function translateAsset(node: PhpNode, to: Translator): Code {
  const name = stringOf(node)?.replace(/^\/?resources\//, '');
  if (name === undefined) return to.asset('asset', [to.translate(node)]);
  if (!to.theme.publicFiles.has(name)) throw new Unconvertible(`the theme has no image or font ${name}`);
  return to.asset('asset', [to.text(name)]);
}

/** `@svg(name, classes, attributes)`, of which the classes may be left out. */
export function translateSvg([name, ...rest]: PhpNode[], to: Translator): Code {
  const [classes, attributes] = rest[0]?.kind === 'array' ? [undefined, rest[0]] : rest;
  const classItem = classes && ({ kind: 'entry', key: { kind: 'string', value: 'class' }, value: classes } as PhpNode);
  if (!name || (attributes && attributes.kind !== 'array'))
    throw new Unconvertible("an SVG's attributes must be written out");
  const items = [...(classItem ? [classItem] : []), ...(attributes?.items ?? [])];
  return to.asset('svg', [svgFile(name, to), ...(items.length > 0 ? [to.array(items)] : [])]);
}

/** The folders that Sage's SVG packages are usually set to. */
const SVG_FOLDERS = ['svg', 'icons', 'images', 'images/icons'];

export function findSvg(name: string, publicFiles: ReadonlyMap<string, string>): string | undefined {
  const paths = [name, name.replace(/^icon-/, '')].map(
    (one) => `${one.replace(/\.svg$/, '').replaceAll('.', '/')}.svg`,
  );
  return paths
    .flatMap((path) => [...SVG_FOLDERS.map((folder) => `${folder}/${path}`), path])
    .find((path) => publicFiles.has(path));
}

function svgFile(node: PhpNode, to: Translator): Code {
  const { publicFiles } = to.theme;
  const name = stringOf(node);
  const file = name && findSvg(name, publicFiles);
  if (file) return to.text(file);
  const folders = ['svg/', 'icons/'].filter((folder) =>
    [...publicFiles.keys()].some((path) => path.startsWith(folder)),
  );
  if (name !== undefined || folders.length !== 1) throw new Unconvertible('the file of this SVG was not found');
  return to.concat([
    to.text(folders.join()),
    to.library('preg_replace', to.text('/^icon-/'), to.text(''), to.translate(node)),
    to.text('.svg'),
  ]);
}
