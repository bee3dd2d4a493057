import { BlockList, isIP } from 'node:net';

/** Who is calling. Node's request is understood as `@hono/node-server` passes it. */
export interface Caller {
  /** The IP address of the other end of the connection. */
  address?: string;
  incoming?: { socket: { remoteAddress?: string } };
}

/** The proxies whose word about a visitor's address is believed. */
export class TrustedProxies {
  readonly #trusted = new BlockList();

  /** @param list Addresses and CIDR ranges, with commas between. */
  constructor(list = '') {
    for (const entry of list.split(/[\s,]+/).filter(Boolean)) {
      const [, address = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
      const most = isIP(address) === 6 ? 128 : 32;
      if (!isIP(address) || Number(bits) > most) {
        throw new RangeError(`"${entry}" is not an address or a range, such as 127.0.0.1 or 10.0.0.0/8.`);
      }
      this.#trusted.addSubnet(address, Number(bits ?? most), familyOf(address));
    }
  }

  /** The nearest hop that is not one of ours. All that is written before it came from the visitor. */
  clientIp(headers: Headers, caller: Caller | undefined): string | undefined {
    const hops = (headers.get('x-forwarded-for') ?? '').split(',').map(toAddress);
    let visitor = toAddress(caller?.address ?? caller?.incoming?.socket.remoteAddress ?? '');
    while (visitor && this.#trusted.check(visitor, familyOf(visitor)) && hops.at(-1)) visitor = hops.pop();
    return visitor;
  }
}

/** Some proxies add the port, and a dual-stack socket spells IPv4 as IPv6. */
function toAddress(hop: string): string | undefined {
  const address = hop.trim().replace(/^\[(.*)\](?::\d+)?$|^(?:::ffff:)?([\d.]+)(?::\d+)?$/i, '$1$2');
  return isIP(address) ? address : undefined;
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 6 ? 'ipv6' : 'ipv4';
}
