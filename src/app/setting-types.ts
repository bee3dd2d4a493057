import { unescape as percentDecode } from 'node:querystring';
import { z } from 'zod';

export function number(description: string, min: number, max = Number.MAX_SAFE_INTEGER) {
  return z.coerce
    .number(`must be ${description}`)
    .min(min, `must be ${description}`)
    .max(max, `must be ${description}`);
}

export function integer(description: string, min: number, max?: number) {
  return number(description, min, max).refine(Number.isInteger, `must be ${description}`);
}

function parseUrlInput(input: string): URL | null {
  const text = input.trim();
  const isLocal = /^(?:[^/]*@)?(localhost|127\.|\[::1\])/.test(text);
  return URL.parse(text.includes('://') ? text : `${isLocal ? 'http' : 'https'}://${text}`);
}

/** The `name:password` in a URL, if it has one. */
export function credentialsIn(input: unknown): string | undefined {
  const url = typeof input === 'string' ? parseUrlInput(input) : null;
  return url?.username ? percentDecode(`${url.username}:${url.password}`) : undefined;
}

/** A schema for a URL as people type it: perhaps without a scheme, or copied from wp-admin or the REST API. */
export function httpUrl(example: string) {
  const message = `must be an address such as ${example}`;
  return z.string(message).transform((input, context) => {
    const url = parseUrlInput(input);
    // A password that contains / or # would be parsed as part of the path, and then printed.
    if (url && /[^/]@/.test(url.pathname + url.search + url.hash)) {
      context.addIssue('has a password that is not percent-encoded. Put the login in WP_BASIC_AUTH');
      return z.NEVER;
    }
    if (url && /^https?:$/.test(url.protocol)) {
      return url.origin + url.pathname.replace(/\/(wp-json|wp-admin|wp-login\.php|index\.php)(\/.*)?$|\/+$/, '');
    }
    context.addIssue(message);
    return z.NEVER;
  });
}

/** A schema for `name=value,name=value`, or for an object of the same. */
export function pairs<Name, Value>(name: z.ZodType<Name>, value: z.ZodType<Value>, example: string) {
  const split = (input: unknown) =>
    typeof input === 'string'
      ? input
          .split(',')
          .filter((pair) => pair.trim())
          .map((pair) => pair.split('=').map((part) => part.trim()))
      : Object.entries(input ?? {});
  return z.preprocess(split, z.array(z.tuple([name, value], `must be pairs such as ${example}`))).default([]);
}

export const onOrOff = z.union([z.boolean(), z.stringbool()], 'must be on or off');
