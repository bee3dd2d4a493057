import * as arrays from './arrays.ts';
import * as numbers from './numbers.ts';
import * as strings from './strings.ts';
import * as types from './types.ts';

/**
 * PHP's common functions, which `import:sage` uses. With `semantics: 'php'`, views have them by their own names.
 * They take markup as its text, and give text.
 *
 * @example
 * ```ts
 * import { phpFunctions } from 'wp-node';
 *
 * const { implode, ucfirst } = phpFunctions;
 * const label = ucfirst(implode(', ', ['tea', 'milk']));
 * ```
 */
export const phpFunctions = { ...arrays, ...numbers, ...strings, ...types };
