import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR('2000::/3');
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96');
/** Azure serves each machine's own platform services from this address, which looks public. */
const AZURE_HOST = '168.63.129.16';

/** Whether an address is on the open internet. What is not plainly an address is not. */
export function isPublicAddress(text: string): boolean {
  // The library also reads octal and short forms, which a socket may read another way.
  if (isIP(text) === 0 || !ipaddr.isValid(text)) return false;
  const address = ipaddr.parse(text);
  if (address instanceof ipaddr.IPv4) return address.range() === 'unicast' && text !== AZURE_HOST;
  if (address.isIPv4MappedAddress() || address.match(NAT64)) {
    return isPublicAddress(address.toByteArray().slice(12).join('.'));
  }
  return address.match(GLOBAL_UNICAST) && address.range() === 'unicast';
}
