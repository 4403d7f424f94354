import { z } from 'zod';
import { line, parseInput } from '../../../domain/fields.js';
import { EVENT_FAMILIES } from '../../../domain/webhooks/events.js';
import { listDeliveries, resendDelivery } from '../../../ledger/webhooks/deliveries.js';
import {
  addEndpoint,
  editEndpoint,
  listEndpoints,
  removeEndpoint,
} from '../../../ledger/webhooks/endpoints.js';
import { listRequestIn, tickedIn } from '../../frame/inputs.js';
import { action, page, type Page } from '../../frame/page.js';
import { Badge, Card, Fold, More, Table } from '../../parts/blocks.js';
import { Button, Field, Fields, Form, Tick } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { counted, State, When } from '../../parts/values.js';
import { ShownOnce } from './keys.js';

const path = '/admin/webhooks';
const need = { scope: 'webhooks:manage' } as const;

const list = page({ path, need }, async ({ reading, query }) => {
  const [endpoints, log] = await Promise.all([
    listEndpoints(reading),
    listDeliveries(reading, {}, listRequestIn(query)),
  ]);
  return (
    <Console title="Webhooks" lead="Tell other systems when a term, group or seat changes.">
      <Card title="Endpoints">
        <Table
          rows={endpoints}
          empty="No other system is told of changes."
          columns={{
            Address: ({ url, description }) => (
              <>
                {url}
                <small>{description}</small>
              </>
            ),
            Events: ({ events }) => events.join(', '),
            State: ({ enabled }) => (
              <Badge tone={enabled ? 'good' : 'quiet'}>{enabled ? 'On' : 'Off'}</Badge>
            ),
            '>': ({ id, enabled }) => (
              <div class="row">
                <Button action={`${path}/switch`} hidden={{ id, on: enabled ? undefined : 'yes' }}>
                  Switch {enabled ? 'off' : 'on'}
                </Button>
                <Button action={`${path}/remove`} hidden={{ id }}>
                  Delete
                </Button>
              </div>
            ),
          }}
        />
        <Fold title="Add an endpoint" action={path}>
          <Form action={path} submit="Add the endpoint">
            <Fields>
              <Field name="url" label="Address" type="url" required />
              <Field name="description" label="What it is for" />
            </Fields>
            {EVENT_FAMILIES.map((family) => (
              <Tick name={`event:${family}`} label={`Changes to ${family.slice(0, -2)}s`} on />
            ))}
          </Form>
        </Fold>
      </Card>
      <Card title="Deliveries">
        <Table
          rows={log.data}
          empty="Nothing has been sent."
          columns={{
            Event: ({ type, endpointId }) => (
              <>
                {type}
                <small>{endpoints.find(({ id }) => id === endpointId)?.url}</small>
              </>
            ),
            When: ({ createdAt }) => <When at={createdAt} />,
            State: ({ state, attempts }) => (
              <>
                <State of={state} />
                <small>
                  {counted(attempts.length, 'try', 'tries')}
                  {attempts.length > 0 &&
                    `; last answer: ${attempts.at(-1)?.status ?? attempts.at(-1)?.error}`}
                </small>
              </>
            ),
            '>': ({ id }) => (
              <Button action={`${path}/resend`} hidden={{ id }}>
                Send again
              </Button>
            ),
          }}
        />
        <More cursor={log.nextCursor} path={path} />
      </Card>
    </Console>
  );
});

export const webhookPages: Page[] = [
  list,
  action({ path, need, on: list }, async ({ form, write, services }) => {
    const endpoint = z.object({
      url: z.url({ protocol: /^https?$/ }).max(2000),
      description: line(200).optional(),
      events: z.array(z.enum(EVENT_FAMILIES)).min(1, 'tick at least one'),
    });
    const request = parseInput(endpoint, { ...form, events: tickedIn(form, 'event') });
    const { secret } = await write((change) => addEndpoint(change, request, services));
    return <ShownOnce title="The endpoint's signing secret" secret={secret} back={path} />;
  }),
  action({ path: `${path}/switch`, need, on: list }, async ({ form, write }) => {
    await write((change) => editEndpoint(change, form.id ?? '', { enabled: !!form.on }));
    return { to: path, notice: `The endpoint is ${form.on ? 'on' : 'off'}.` };
  }),
  action({ path: `${path}/remove`, need, on: list }, async ({ form, write }) => {
    await write((change) => removeEndpoint(change, form.id ?? ''));
    return { to: path, notice: 'The endpoint was deleted.' };
  }),
  action({ path: `${path}/resend`, need, on: list }, async ({ form, write }) => {
    await write((change) => resendDelivery(change, form.id ?? ''));
    return { to: path, notice: 'It is being sent again.' };
  }),
];
