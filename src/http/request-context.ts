import type { Context } from 'hono';
import { type RequestUrl, splitTrackingParams } from '../query/index.ts';
import type { Caller } from './trusted-proxies.ts';

/** What the router knows of a request besides the `Request`. Hono passes it as `context.env`. */
export interface RequestEnvironment {
  caller: Caller | undefined;
  /** The method as it was sent, before `_method` replaced it. */
  method: string;
  body?: Buffer;
  /** Whether the body is too large for anything but the relay. */
  isLarge?: boolean;
}

export function environmentOf(context: Context): RequestEnvironment {
  return context.env;
}

export function requestUrlOf({ req }: Context): RequestUrl {
  return splitTrackingParams(req.path, searchOf(req)).url;
}

/** Several handlers ask for the query string, and most requests have none to parse. */
export function searchOf({ url }: { url: string }): string {
  return url.includes('?') ? new URL(url).search : '';
}
