import { Parser } from 'htmlparser2';
import { readText } from '../support/index.ts';
import { escapeHtml, type Html, markup } from '../view/index.ts';
import { AssetError } from './errors.ts';

const ATTRIBUTE_NAME = /^[a-z_:@][\w:.@-]*$/i;

/** An SVG file, split at its root element's opening tag. The XML prolog is dropped, because HTML does not allow it. */
export interface Svg {
  attributes: Record<string, string>;
  rest: string;
}

export function readSvg(file: string): Svg {
  const source = readText(file).trimEnd();
  let svg: Svg | undefined;
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        parser.pause();
        if (name !== 'svg') return;
        const isEmpty = source[parser.endIndex - 1] === '/';
        svg = { attributes, rest: isEmpty ? '</svg>' : source.slice(parser.endIndex + 1) };
      },
    },
    { xmlMode: true },
  );
  parser.write(source);
  if (!svg) throw new AssetError(`${file} is not an SVG image. Link to it with asset().`);
  return svg;
}

/**
 * `class` is added to the file's classes.
 * Any other attribute replaces the file's, and `false` or `null` removes it.
 */
export function inlineSvg({ attributes, rest }: Svg, overrides: Record<string, unknown>): Html {
  const merged = new Map<string, unknown>(Object.entries(attributes));
  for (const [name, value] of Object.entries(overrides)) {
    if (value === undefined) continue;
    if (!ATTRIBUTE_NAME.test(name)) throw new AssetError(`${JSON.stringify(name)} is not the name of an attribute.`);
    merged.set(name, name === 'class' ? [attributes.class, value].flat().filter(Boolean).join(' ') || null : value);
  }
  const printed = [...merged]
    .filter(([, value]) => value !== false && value !== null)
    .map(([name, value]) => ` ${name}="${escapeHtml(String(value))}"`);
  return markup(`<svg${printed.join('')}>${rest}`);
}
