import { parse } from 'hono/utils/cookie';

const COOKIE_PREFIX = 'cookie=';

/** The name by which `requestValue` finds one cookie. No header can have it. */
export function cookieValueName(cookie: string): string {
  return COOKIE_PREFIX + cookie;
}

/** A request's header, or one of its cookies. */
export function requestValue(headers: Headers, name: string): string | undefined {
  if (!name.startsWith(COOKIE_PREFIX)) return headers.get(name) ?? undefined;
  const cookie = name.slice(COOKIE_PREFIX.length);
  return parse(headers.get('cookie') ?? '', cookie)[cookie];
}
