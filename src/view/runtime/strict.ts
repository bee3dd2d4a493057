import type { WholeOrMember } from '../compiler/printed-variables.ts';
import { didYouMean } from '../did-you-mean.ts';
import type { Frame } from './frame.ts';

/** Looks up a name that is about to be printed, and fails if nothing defined it. */
export function lookupStrictly(frame: Frame, name: string, use: WholeOrMember): unknown {
  const value = frame.lookup(name);
  if (value !== undefined) return value;
  const known = definedVariableNames(frame);
  if (known.includes(name) || (use === 'whole' && mayBeSlot(frame, name))) return undefined;
  throw frame.error('VIEW_UNDEFINED', `"${name}" is not defined${didYouMean(name, known)}`);
}

export function definedVariableNames(frame: Frame): string[] {
  const { environment } = frame.job;
  return [...frame.ownNames(), ...Object.keys(environment.shared), ...(environment.names?.() ?? [])];
}

/** Slots are not declared, so in a component any name may be an unfilled slot, unless it looks like a typo. */
function mayBeSlot(frame: Frame, name: string): boolean {
  return frame.layoutChain.instances[0]?.passed !== undefined && didYouMean(name, frame.ownNames()) === '';
}
