// A webhook must not be a way to reach the network that Tenure itself runs in.
import { BlockList, isIP } from 'node:net';

function listOf(family: 'ipv4' | 'ipv6', ranges: string[]): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [address = '', bits] = range.split('/');
    list.addSubnet(address, Number(bits), family);
  }
  return list;
}

const SPECIAL_V4 = listOf('ipv4', [
  '0.0.0.0/8',
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.0.0.0/24',
  '192.0.2.0/24',
  '192.88.99.0/24',
  '192.168.0.0/16',
  '198.18.0.0/15',
  '198.51.100.0/24',
  '203.0.113.0/24',
  '224.0.0.0/3',
]);
// Everything outside this block is local, reserved, or an IPv4 address in disguise.
const GLOBAL_V6 = listOf('ipv6', ['2000::/3']);
const SPECIAL_V6 = listOf('ipv6', ['2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20']);

/** Whatever is not plainly an address on the public internet counts as private. */
export function isPrivateAddress(address: string): boolean {
  const family = isIP(address);
  if (family === 4) return SPECIAL_V4.check(address, 'ipv4');
  return family !== 6 || !GLOBAL_V6.check(address, 'ipv6') || SPECIAL_V6.check(address, 'ipv6');
}

/** What can be told without a look-up. A name is checked again, by its addresses, at each delivery. */
export function isPrivateUrl(url: string): boolean {
  // The parser turns every other way to write an IPv4 address into the usual one.
  const host = new URL(url).hostname.replace(/^\[|\]$|\.$/g, '');
  return isIP(host) ? isPrivateAddress(host) : /^[^.]*$|\.(localhost|local|internal)$/.test(host);
}
