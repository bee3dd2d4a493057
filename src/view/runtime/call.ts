import { unwrapResolved } from '../../support/index.ts';
import { didYouMean } from '../did-you-mean.ts';
import type { Data } from '../environment.ts';
import { LazyValue } from '../lazy-value.ts';
import type { Frame } from './frame.ts';
import { definedVariableNames } from './strict.ts';
import { isMacro, markAsKeywords } from './values.ts';

/** Calls a function, macro or `LazyValue`. `label` is the callee as the view wrote it. */
export function call(
  frame: Frame,
  line: number,
  label: string,
  callee: unknown,
  args: unknown[],
  keywords?: Data,
): unknown {
  frame.line = line;
  if (keywords) args.push(isMacro(callee) ? markAsKeywords(keywords) : keywords);
  if (typeof callee === 'function')
    return unwrapResolved(Reflect.apply(callee, isMacro(callee) ? frame : undefined, args));
  if (callee instanceof LazyValue) return callee.call(args);
  const { registry, strict } = frame.job;
  const builtIn = registry.function(label);
  if (builtIn) return builtIn(frame, args);

  const hint = strict ? didYouMean(label, [...definedVariableNames(frame), ...registry.functionNames()]) : '';
  const problem = callee === undefined ? `is not defined${hint}` : 'is not a function';
  throw frame.error('VIEW_NOT_CALLABLE', `cannot call ${label}(), which ${problem}`);
}
