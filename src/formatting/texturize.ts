import { rewriteTextNodes } from '../html/index.ts';
import { memoizeByString } from '../support/index.ts';

const BEFORE_OPENING = String.raw`(?<=^|[\s([{\-]|&lt;|&nbsp;)`;

/**
 * Applied in order, each to the result of the one before. A rule with a long lookbehind matches its own character
 * first, so that the lookbehind does not run at every position.
 */
const RULES: [RegExp, string][] = [
  [/\.\.\./g, '&#8230;'],
  [/``/g, '&#8220;'],
  [/''/g, '&#8221;'],
  [/ \(tm\)/g, ' &#8482;'],
  [/'(?=(?:tain|twere|twas|tis|twill|til|bout|nuff|round|cause|em)|\d\d(?![%\d]|[.,]\d))/g, '&#8217;'],
  [new RegExp(`(?:${BEFORE_OPENING}|(?<="))'`, 'g'), '&#8216;'],
  [/'(?<=\d')(?!\w)(?<!&#8216;[^']*')/g, '&#8242;'],
  [/'/g, '&#8217;'],
  [new RegExp(`${BEFORE_OPENING}"(?!\\s)`, 'g'), '&#8220;'],
  [/"(?<=\d")(?<!&#8220;[^"]*")/g, '&#8243;'],
  [/"/g, '&#8221;'],
  [/---|(?<=^|\s)--(?=$|\s)/g, '&#8212;'],
  [/(?<!xn)--|(?<=^|\s)-(?=$|\s)/g, '&#8211;'],
  [/x(?<=\b(?!0x)\d[\d.,]*x)(\d[\d.,]*)\b/g, '&#215;$1'],
  [/&(?!#?\w+;)/g, '&#038;'],
];

/** Curly quotes, dashes and ellipses, for the few texts that REST gives as they were typed. */
export const texturize = memoizeByString((html) =>
  rewriteTextNodes(html, (text) => RULES.reduce((result, [pattern, entity]) => result.replace(pattern, entity), text)),
);
