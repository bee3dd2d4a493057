import { dateRange, type PostQuery, shiftDate } from '../../records/index.ts';
import { chooseOption, parseArguments, unsupportedArgumentError } from './parse.ts';
import type { DateClause, PostArgs } from './post-args.ts';

const TAG = 'get_posts';
const CLAUSE_ARGUMENTS = ['after', 'before', 'inclusive', 'column', 'year', 'month', 'day'];
const DATE = /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[ T](\d\d:\d\d)(:\d\d)?)?)?)?$/;

type Bounds = Pick<PostQuery, 'after' | 'before' | 'modifiedAfter' | 'modifiedBefore'>;

/** `year`, `monthnum`, `day` and `date_query` as the narrowest range that meets them all. */
export function parseDates({ year, monthnum, day, date_query = [] }: PostArgs): Bounds {
  const bounds: Bounds = {};
  for (const input of [{ year, month: monthnum, day }, date_query].flat()) {
    const clause: DateClause = parseArguments(TAG, input, CLAUSE_ARGUMENTS);
    const [from, to] = chooseOption(TAG, 'column', clause.column ?? 'post_date', {
      post_date: ['after', 'before'] as const,
      post_modified: ['modifiedAfter', 'modifiedBefore'] as const,
    });
    for (const { after, before } of rangesOf(clause)) {
      if (after && after > (bounds[from] ?? '')) bounds[from] = after;
      if (before && before < (bounds[to] ?? '~')) bounds[to] = before;
    }
  }
  return bounds;
}

function* rangesOf({ year, month, day, after, before, inclusive }: DateClause): Generator<Bounds> {
  if (year || month || day) yield boundsOf({ year: Number(year), month, day });
  if (after) yield { after: inclusive ? boundsOf(after).after : shiftDate(boundsOf(after).before, -1) };
  if (before) yield { before: inclusive ? boundsOf(before).before : shiftDate(boundsOf(before).after, 1) };
}

/** The exclusive bounds of the year, month, day, minute or second that `date` names. */
function boundsOf(date: NonNullable<DateClause['after']>): { after: string; before: string } {
  if (typeof date === 'object') {
    if (date.year && (date.month || !date.day))
      return dateRange(Number(date.year), Number(date.month), Number(date.day));
    throw unsupportedArgumentError(TAG, 'a month without a year, or a day without a month,', 'Give the whole date.');
  }
  const [, year, month, day, minute, second] = DATE.exec(date) ?? [];
  if (!year)
    throw unsupportedArgumentError(TAG, `the date "${date}"`, 'Write it as 2024-05-17 or 2024-05-17 09:30:00.');
  if (!minute) return dateRange(Number(year), Number(month), Number(day));
  const start = `${year}-${month}-${day} ${minute}${second ?? ':00'}`;
  return { after: shiftDate(start, -1), before: shiftDate(start, second ? 1 : 60) };
}
