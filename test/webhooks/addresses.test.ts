import { isPrivateAddress, isPrivateUrl } from '../../domain/webhooks/addresses.js';
import { publicLookup, sendWebhook } from '../../gateways/webhooks/send.js';
import { serve } from '../support/api.js';
import { openOffice } from '../support/office.js';

test('the classifier knows private addresses, however they are written', () => {
  const closed = [
    '0.0.0.0',
    '10.1.2.3',
    '100.64.0.1',
    '127.0.0.1',
    '169.254.1.1',
    '172.31.0.1',
    '192.168.0.1',
    '224.0.0.1',
    '::',
    '::1',
    'fd00::1',
    'fe80::1',
    '::ffff:10.0.0.1',
    '64:ff9b::a00:1',
    '2002:a00:1::',
    'nonsense',
  ];
  const open = ['93.184.216.34', '172.32.0.1', '100.128.0.1', '2606:2800:220:1::1'];
  expect([...closed, ...open].filter((address) => !isPrivateAddress(address))).toEqual(open);
  const hosts = [
    'localhost',
    'a.localhost.',
    '2130706433',
    '0x7f.1',
    '[::1]',
    'db',
    'db.internal',
    'example.org',
  ];
  expect(hosts.filter((host) => !isPrivateUrl(`http://${host}/`))).toEqual(['example.org']);
});

test('a loopback server is refused as a target, and reached only when the setting allows it', async () => {
  let requests = 0;
  const url = await serve(() => (_, response) => response.end(String((requests += 1))));
  const club = await openOffice();
  expect(await club.refusal('POST', 'webhook-endpoints', { url })).toBe('422 private_address url');
  expect(await club.refusal('POST', 'webhook-endpoints', { url: 'not a url' })).toBe(
    '400 invalid_request url',
  );

  const parcel = { id: 'a', url, secret: 'whsec_c2VjcmV0', body: '{}' };
  expect([await sendWebhook(parcel, { allowPrivate: false }), requests]).toEqual([
    { status: null, error: 'The address is private' },
    0,
  ]);
  expect([await sendWebhook(parcel, { allowPrivate: true }), requests]).toEqual([
    { status: 200, error: null },
    1,
  ]);
});

test('a name is refused by the addresses that it has', async () => {
  const error = await new Promise((resolve) => publicLookup('localhost', {}, resolve));
  expect(error).toMatchObject({ message: 'The address is private' });
});
