import type { Facade } from '../../../src/index.ts';

/** A call of a template tag, as data that both themes can evaluate. An argument may be another call. */
export interface Call {
  tag: string;
  args: unknown[];
  /** The keys that lead to the part of the result that is wanted. */
  path?: (string | number)[];
  /** Compares text byte for byte, and not as HTML. */
  exact?: boolean;
  needsPlugin?: boolean;
}

/** Writes calls down: `wp.get_the_title(12)`. */
export const wp = new Proxy({} as Record<keyof Facade, (...args: unknown[]) => Call>, {
  get:
    (_, tag: string) =>
    (...args: unknown[]) => ({ tag, args }),
});

export function pick(call: Call, ...path: (string | number)[]): Call {
  return { ...call, path };
}

export function exactly(call: Call): Call {
  return { ...call, exact: true };
}

/** Marks a call that stock REST cannot answer. */
export function needsPlugin(call: Call): Call {
  return { ...call, needsPlugin: true };
}

export function describeCall({ tag, args, path = [] }: Call): string {
  return [`${tag}(${JSON.stringify(args).slice(1, -1)})`, ...path].join('.');
}

/** The request headers that have the wp-node theme make these calls: once, and for each post of the loop. */
export function toHeaders(calls: Call[], loop: Call[] = []): Record<string, string> {
  return { 'x-calls': encodeURIComponent(JSON.stringify({ calls, loop })) };
}
