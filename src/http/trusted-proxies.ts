import { BlockList, isIP } from 'node:net';

/**
 * The other end of a connection, which may be a proxy: its IP address, or Node's request as `@hono/node-server` passes it.
 *
 * @example
 * ```ts
 * import type { App, Caller } from 'wp-node';
 *
 * function handle(app: App, request: Request, ip: string): Promise<Response> {
 *   const caller: Caller = { address: ip };
 *   return app.fetch(request, caller);
 * }
 * ```
 */
export interface Caller {
  /** The IP address of the other end of the connection. */
  address?: string;
  incoming?: { socket: { remoteAddress?: string } };
}

/** The proxies whose `X-Forwarded-For` header is trusted. */
export class TrustedProxies {
  readonly #trusted = new BlockList();

  /** @param list Comma-separated IP addresses and CIDR ranges. */
  constructor(list = '') {
    for (const entry of list.split(/[\s,]+/).filter(Boolean)) {
      const [, address = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
      const maxBits = isIP(address) === 6 ? 128 : 32;
      if (!isIP(address) || Number(bits) > maxBits) {
        throw new RangeError(`"${entry}" is not an address or a range, such as 127.0.0.1 or 10.0.0.0/8.`);
      }
      this.#trusted.addSubnet(address, Number(bits ?? maxBits), familyOf(address));
    }
  }

  /** The nearest hop that is not a trusted proxy. The client could have forged any earlier hop. */
  clientIp(headers: Headers, caller: Caller | undefined): string | undefined {
    const hops = (headers.get('x-forwarded-for') ?? '').split(',').map(parseIp);
    let ip = parseIp(caller?.address ?? caller?.incoming?.socket.remoteAddress ?? '');
    while (ip && this.#trusted.check(ip, familyOf(ip)) && hops.at(-1)) ip = hops.pop();
    return ip;
  }
}

/** Some proxies add the port, and a dual-stack socket reports IPv4 addresses in IPv6 form. */
function parseIp(hop: string): string | undefined {
  const address = hop.trim().replace(/^\[(.*)\](?::\d+)?$|^(?:::ffff:)?([\d.]+)(?::\d+)?$/i, '$1$2');
  return isIP(address) ? address : undefined;
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 6 ? 'ipv6' : 'ipv4';
}
