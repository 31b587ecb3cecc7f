import { isIPv4, isIPv6 } from 'node:net';

/** What counts as one caller: an IPv4 address, or the /64 of an IPv6 one, since anyone has a whole /64 to choose from. */
export function networkOf(given: string): string {
  // Some proxies add the port, and a link-local address carries its zone.
  const address = (/^\[(.+)\](?::\d+)?$/.exec(given) ?? /^([\d.]+):\d+$/.exec(given))?.[1] ?? given.replace(/%.*/, '');
  if (isIPv4(address)) return address;
  if (!isIPv6(address)) return 'unknown';

  const [head = [], tail = []] = new URL(`http://[${address}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => (half ? half.split(':').map((group) => parseInt(group, 16)) : []));
  const groups = [...head, ...Array<number>(8 - head.length - tail.length).fill(0), ...tail];
  const isMappedIPv4 = groups.slice(0, 6).join() === '0,0,0,0,0,65535';
  if (isMappedIPv4)
    return groups
      .slice(6)
      .flatMap((group) => [group >> 8, group & 0xff])
      .join('.');
  return `${groups
    .slice(0, 4)
    .map((group) => group.toString(16))
    .join(':')}::/64`;
}
