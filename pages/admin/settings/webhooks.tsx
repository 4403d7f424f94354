import { z } from 'zod';
import { endpointUrl } from '../../../api/http/inputs.js';
import { line, parseInput } from '../../../domain/fields.js';
import { EVENT_FAMILIES } from '../../../domain/webhooks/events.js';
import { listDeliveries, resendDelivery } from '../../../ledger/webhooks/deliveries.js';
import {
  addEndpoint,
  editEndpoint,
  listEndpoints,
  removeEndpoint,
} from '../../../ledger/webhooks/endpoints.js';
import { idForm, listRequestIn, paged, ticked, tickedIn } from '../../frame/inputs.js';
import { action, page, type Page } from '../../frame/page.js';
import { Badge, Card, Fold, More, Table } from '../../parts/blocks.js';
import { Button, Field, Fields, Form, Tick } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { counted, State, When } from '../../parts/values.js';
import { ShownOnce } from './keys.js';

const path = '/admin/webhooks';
const scope = 'webhooks:manage';

const list = page({ path, scope, query: paged }, async ({ reading, query }) => {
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

const endpointForm = z.object({
  url: endpointUrl,
  description: line(200).optional(),
  events: z.array(z.enum(EVENT_FAMILIES)).min(1, 'tick at least one'),
});

export const webhookPages: Page[] = [
  list,
  action(
    {
      path,
      scope,
      body: (typed) => parseInput(endpointForm, { ...typed, events: tickedIn(typed, 'event') }),
      on: list,
    },
    async ({ body, write, services }) => {
      const { secret } = await write((change) => addEndpoint(change, body, services));
      return <ShownOnce title="The endpoint's signing secret" secret={secret} back={path} />;
    },
  ),
  action(
    { path: `${path}/switch`, scope, body: idForm.extend({ on: ticked }), on: list },
    async ({ body, write }) => {
      await write((change) => editEndpoint(change, body.id, { enabled: body.on }));
      return { to: path, notice: `The endpoint is ${body.on ? 'on' : 'off'}.` };
    },
  ),
  action({ path: `${path}/remove`, scope, body: idForm, on: list }, async ({ body, write }) => {
    await write((change) => removeEndpoint(change, body.id));
    return { to: path, notice: 'The endpoint was deleted.' };
  }),
  action({ path: `${path}/resend`, scope, body: idForm, on: list }, async ({ body, write }) => {
    await write((change) => resendDelivery(change, body.id));
    return { to: path, notice: 'It is being sent again.' };
  }),
];
