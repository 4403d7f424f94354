import { domainToASCII, domainToUnicode } from 'node:url';

function withDomain(address: string, spell: (domain: string) => string): string {
  const at = address.lastIndexOf('@') + 1;
  const domain = address.slice(at);
  return /[^\0-\x7f]|xn--/i.test(domain)
    ? address.slice(0, at) + (spell(domain) || domain)
    : address;
}

/** The same for every way of writing one address. */
export function emailKey(address: string): string {
  return withDomain(address, domainToASCII).toLowerCase();
}

/** As it was given, then with its domain in punycode and in Unicode. An address is stored as it was typed. */
export function spellingsOf(address: string): string[] {
  return [
    ...new Set([address, withDomain(address, domainToASCII), withDomain(address, domainToUnicode)]),
  ];
}
