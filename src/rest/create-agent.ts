import { type Dispatcher, EnvHttpProxyAgent } from 'undici';
import { WordPressError } from './errors.ts';

/** An agent that honours `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`. It keeps one pool for each origin. */
export function createAgent(): Dispatcher {
  const proxies = { httpProxy: proxyUrl('HTTP_PROXY'), httpsProxy: proxyUrl('HTTPS_PROXY') };
  // Most proxies open tunnels only to port 443, so plain HTTP is forwarded.
  return new EnvHttpProxyAgent({ ...proxies, proxyTunnel: false });
}

export function hasProxy(): boolean {
  return ['HTTP_PROXY', 'HTTPS_PROXY'].some((name) => proxyUrl(name));
}

/** The lower-case name comes first, and the scheme may be left out. */
function proxyUrl(name: string): string {
  const value = (process.env[name.toLowerCase()] || process.env[name] || '').trim();
  const url = value && !value.includes('://') ? `http://${value}` : value;
  if (!url || /^(?:https?|socks5?):$/.test(URL.parse(url)?.protocol ?? '')) return url;
  // The value may hold a password, so the message omits it.
  throw new WordPressError(`${name} is not a proxy's URL. Write it as http://host:port.`, { code: 'bad_proxy' });
}
