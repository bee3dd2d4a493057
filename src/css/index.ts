export { BlockStyles, findBlockClasses } from './block-styles.ts';
export { allowsInlineStyles } from './content-security-policy.ts';
export { toInlineCss } from './inline.ts';
