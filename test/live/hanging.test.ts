import { REQUESTS_TO_AN_ENDPOINT } from '../../domain/webhooks/events.js';
import { groupConfig } from '../groups/config.js';
import { serve } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { openLive } from '../support/live.js';

test('receivers that hang hold up only their own events, and lose none', async () => {
  const live = await openLive(groupConfig([]), { allowPrivateWebhooks: true });
  let held = [];
  const url = await serve(() => (request, response) => {
    if (held && request.url === '/hangs') held.push(response);
    else response.end();
  });
  await live.post('webhook-endpoints', { url: `${url}/hangs`, events: ['term.edited'] });
  const healthy = await live.post('webhook-endpoints', { url, events: ['term.extended'] });
  const { id } = await live.buy(await live.member('Ada'));
  for (let edit = 0; edit < REQUESTS_TO_AN_ENDPOINT + 2; edit += 1)
    await live.patch(`terms/${id}`, { notes: `Edit ${edit}` });
  await eventually(() => expect(held).toHaveLength(REQUESTS_TO_AN_ENDPOINT));

  await live.post(`terms/${id}/extend`, { months: 1 });
  await eventually(async () =>
    expect(await live.list(`webhook-deliveries?endpoint=${healthy.id}`)).toMatchObject([
      { state: 'delivered' },
    ]),
  );
  expect(held).toHaveLength(REQUESTS_TO_AN_ENDPOINT);
  for (const response of held) response.end();
  held = null;
  await eventually(async () =>
    expect((await live.list('webhook-deliveries')).map(({ attempts }) => attempts)).toMatchObject(
      Array(REQUESTS_TO_AN_ENDPOINT + 3).fill([{ status: 200 }]),
    ),
  );
});

test('hooks that hang hold up no other member, and their worker shows that it lives', async () => {
  const held = [];
  const beforeGrant = ({ member }) =>
    member.name === 'Ada' || new Promise((resolve) => held.push({ member, resolve }));
  const live = await openLive(groupConfig(), { hooks: { beforeGrant } });
  await live.withoutWorker(async () => {
    for (const name of ['Ben', 'Cy', 'Di', 'Ed', 'Flo', 'Ada'])
      await live.buy(await live.member(name));
  });
  await eventually(async () => {
    expect((await live.get('members/ada@example.org/access')).groups).toEqual(['members']);
    expect(held).toHaveLength(5);
  });
  expect(await live.list('audit?action=group.failed')).toEqual([]);

  const workflow = live.temporal.client.workflow.getHandle(`groups/member/${held[0].member.id}`);
  await eventually(async () =>
    expect((await workflow.describe()).raw.pendingActivities[0].lastHeartbeatTime).toBeTruthy(),
  );
  for (const { resolve } of held) resolve(true);
});
