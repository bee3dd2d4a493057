export { BlockStyles, findBlockClasses } from './block-styles.ts';
export { toInlineCss } from './inline.ts';
