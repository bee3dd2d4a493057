import { tags } from './index.ts';

const NUNJUCKS_TAGS =
  'asyncAll asyncEach block call extends filter for from if ifAsync import macro raw set switch verbatim';
const NUNJUCKS_CLAUSES = 'case default elif else elseif endall endeach';

/** Whether a word is already the name of a view tag, of a clause such as `else`, or of an end tag. */
export function isReservedTagName(word: string): boolean {
  const starts = [...NUNJUCKS_TAGS.split(' '), ...Object.values(tags).flatMap((tag) => tag.word ?? [])];
  return NUNJUCKS_CLAUSES.split(' ').includes(word) || starts.some((start) => word === start || word === `end${start}`);
}
