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
  const { registry, strict, environment } = frame.job;
  const builtIn = registry.function(label);
  if (builtIn) return builtIn(frame, args);

  if (callee !== undefined) throw frame.error('VIEW_NOT_CALLABLE', `cannot call ${label}(), which is not a function`);

  // The frame moves on while a call waits.
  const here = frame.fork();
  const notDefined = (advice: string) => {
    const hint = strict ? didYouMean(label, [...definedVariableNames(here), ...registry.functionNames()]) : '';
    return here.error('VIEW_NOT_CALLABLE', `cannot call ${label}(), which is not defined${hint || advice}`);
  };
  if (!environment.callUndefined || !/^\w+$/.test(label)) throw notDefined('');
  return environment.callUndefined(label, args, frame, notDefined);
}
