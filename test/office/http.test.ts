import { ROUTES } from '../../api/routes/index.js';
import { openOffice } from '../support/office.js';
import { configWith } from '../support/plans.js';

let office;
beforeAll(async () => {
  office = await openOffice(configWith(), {
    probes: { temporal: () => Promise.reject(new Error('down')) },
  });
});

test('the OpenAPI document has every route, with the limits that are enforced', async () => {
  const { paths } = await office.as(null).get('/openapi.json');
  for (const { method, path } of ROUTES)
    expect(paths[path.replace(/:(\w+)/g, '{$1}')][method].responses).toBeDefined();
  const { schema } =
    paths['/api/v1/terms/{id}/extend'].post.requestBody.content['application/json'];
  expect(schema).toMatchObject({
    required: ['months'],
    additionalProperties: false,
    properties: { months: { maximum: 1200 } },
  });
});

test('a refusal is a problem document', async () => {
  const { headers, body } = await office.call('POST', 'payments', {
    member: 'ada@example.org',
    quantity: 0,
  });
  expect(headers.get('content-type')).toContain('application/problem+json');
  expect(body).toMatchObject({
    status: 400,
    title: 'Bad Request',
    code: 'invalid_request',
    errors: [{ field: 'quantity' }, { field: 'plan', message: 'is required' }],
  });
});

test.each([
  ['GET', 'nothing', undefined, '404 route_not_found'],
  ['GET', 'terms/not-an-id', undefined, '404 term_not_found'],
  ['GET', 'members/%00', undefined, '400 invalid_request member'],
  ['GET', 'members/%E0%A4%A', undefined, '400 invalid_request'],
  ['GET', "members/'%20OR%201=1--/access", undefined, '404 member_not_found'],
  ['GET', 'terms?member=', undefined, '400 invalid_request member'],
  ['GET', 'terms?stat=active', undefined, '400 invalid_request stat'],
  ['GET', 'plans/annual/quote?at=2027-02-29', undefined, '400 invalid_request at'],
  ['POST', 'members', '{"name":', '400 invalid_json'],
  ['POST', 'members', '['.repeat(40_000) + ']'.repeat(40_000), '400 invalid_request'],
  ['POST', 'members', { name: 'x'.repeat(200_000) }, '413 body_too_large'],
  ['POST', 'payments', { member: 'nobody@example.org', plan: 'annual' }, '404 member_not_found'],
  [
    'POST',
    'payments',
    { member: 'a@example.org', plan: 'annual', durationDays: 1e9 },
    '400 invalid_request durationDays',
  ],
  [
    'POST',
    'payments',
    { member: 'a@example.org', plan: 'annual', amount: 1.5 },
    '400 invalid_request amount',
  ],
])('%s %s is refused clearly (%#)', async (method, path, body, expected) => {
  expect(await office.refusal(method, path, body)).toBe(expected);
});

test('a missing or wrong key is refused', async () => {
  expect(await office.as(null).refusal('GET', 'config')).toBe('401 key_required');
  expect(await office.as('wrong').refusal('GET', 'config')).toBe('401 key_invalid');
});

test('an Idempotency-Key makes one payment of many requests, and is refused for another request', async () => {
  const payment = { member: await office.member('Ada'), plan: 'annual' };
  const send = (body) => office.call('POST', 'payments', body, { 'idempotency-key': 'cheque 104' });
  const answers = await Promise.all([payment, payment, payment].map(send));

  expect(answers.map(({ status, body }) => [status, body])).toEqual(
    Array(3).fill([201, answers[0].body]),
  );
  expect(await office.list('payments')).toHaveLength(1);
  expect((await send({ ...payment, amount: 1 })).body.code).toBe('idempotency_key_reused');
});

test('readiness names what does not answer, while the process is still alive', async () => {
  expect((await office.as(null).call('GET', '/readyz')).body).toMatchObject({
    status: 503,
    detail: 'No answer from: temporal.',
  });
  expect(await office.as(null).get('/healthz')).toEqual({ status: 'ok' });
});
