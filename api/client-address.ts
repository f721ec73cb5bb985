import type { IncomingMessage } from 'node:http';
import ipaddr from 'ipaddr.js';

const NEARBY_RANGES = ['loopback', 'private', 'uniqueLocal'];

/** Who is asking, for counting. Only a nearby peer can be a proxy, and only its own entry counts. */
export function clientAddress({ socket, headers }: IncomingMessage): string {
  const peer = parse(socket.remoteAddress);
  if (!peer) return 'unknown';
  const forwarded = parse(String(headers['x-forwarded-for']).split(',').at(-1)?.trim());
  const address = forwarded && NEARBY_RANGES.includes(peer.range()) ? forwarded : peer;
  // One subscriber has a whole /64.
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : address.toString();
}

function parse(text = ''): ipaddr.IPv4 | ipaddr.IPv6 | null {
  return ipaddr.isValid(text) ? ipaddr.process(text) : null;
}
