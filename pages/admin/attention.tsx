import { z } from 'zod';
import { asLabel } from '../../domain/words.js';
import {
  dismissAttentionItem,
  listAttention,
  retryAttentionItem,
} from '../../ledger/attention/attention.js';
import { EVENT_STATES } from '../../ledger/records/inbox.js';
import { namesOf } from '../../ledger/reports/names.js';
import { listEvents } from '../../ledger/stripe/list-events.js';
import { may } from '../frame/context.js';
import { idForm, listRequestIn, paged } from '../frame/inputs.js';
import { action, page, type Page } from '../frame/page.js';
import { Card, More, Note, Table } from '../parts/blocks.js';
import { Button, Field, Filters } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { MemberLink, State, When } from '../parts/values.js';

const looking = { scope: 'payments:read' } as const;
const acting = { scope: 'payments:write', body: idForm } as const;

const items = page(
  { path: '/admin/attention', ...looking, query: paged },
  async ({ reading, query, caller }) => {
    const { data, nextCursor } = await listAttention(reading, listRequestIn(query));
    const names = await namesOf(
      reading,
      data.map(({ member }) => member),
    );
    return (
      <Console
        title="Needs attention"
        lead="Mend the cause and retry, or dismiss what you have dealt with."
      >
        <Card>
          <Table
            rows={data}
            empty="Nothing needs attention."
            columns={{
              What: ({ kind, member, term, payment, id }) =>
                member ? (
                  <>
                    {{ payment: 'Payment for ', event: 'Subscription of ', finding: '' }[kind]}
                    <MemberLink id={member} names={names} />
                    <small>
                      {term && <a href={`/admin/terms/${term}`}>Term</a>}
                      {term && payment && ' · '}
                      {payment && <a href={`/admin/payments/${payment}`}>Payment</a>}
                    </small>
                  </>
                ) : (
                  <>
                    Stripe event<small>{id}</small>
                  </>
                ),
              Why: ({ kind, reason, canRetry }) => (
                <>
                  <span class="typed">{reason}</span>
                  {kind === 'finding' && canRetry && <small>Retry can put this right.</small>}
                </>
              ),
              When: ({ at }) => <When at={at} />,
              '>':
                may(caller, 'payments:write') &&
                (({ id, canRetry }) => (
                  <div class="row">
                    {canRetry && (
                      <Button action="/admin/attention/retry" hidden={{ id }}>
                        Retry
                      </Button>
                    )}
                    <Button action="/admin/attention/dismiss" hidden={{ id }}>
                      Dismiss
                    </Button>
                  </div>
                )),
            }}
          />
          <More cursor={nextCursor} path="/admin/attention" />
        </Card>
      </Console>
    );
  },
);

export const attentionPages: Page[] = [
  items,
  action({ path: '/admin/attention/retry', ...acting, on: items }, async ({ body, write }) => {
    await write((change) => retryAttentionItem(change, body.id));
    return {
      to: items.path,
      notice: 'It is being tried again. If it still cannot be applied, it comes back to this list.',
    };
  }),
  action({ path: '/admin/attention/dismiss', ...acting, on: items }, async ({ body, write }) => {
    await write((change) => dismissAttentionItem(change, body.id));
    return { to: items.path, notice: 'Dismissed.' };
  }),

  page(
    {
      path: '/admin/stripe-events',
      ...looking,
      query: paged.extend({ state: z.enum(EVENT_STATES).optional() }),
    },
    async ({ reading, query, caller, services }) => {
      const { data, nextCursor } = await listEvents(reading, query, listRequestIn(query));
      return (
        <Console
          title="Stripe events"
          lead="Everything that Stripe has told Tenure, and what became of it."
        >
          {services.stripeWebhookSecrets.length === 0 && (
            <Note tone="info">
              Stripe is not connected. Whoever runs Tenure can follow <code>docs/stripe.md</code>.
            </Note>
          )}
          <Card>
            <Filters>
              <Field
                name="state"
                label="State"
                options={[
                  ['', 'Any'],
                  ...EVENT_STATES.map((state) => [state, asLabel(state)] as const),
                ]}
              />
            </Filters>
            <Table
              rows={data}
              empty="No events to show."
              columns={{
                Event: ({ type, id }) => (
                  <>
                    {type}
                    <small>{id}</small>
                  </>
                ),
                Received: ({ receivedAt }) => <When at={receivedAt} />,
                State: ({ state, reason }) => (
                  <>
                    <State of={state} />
                    <small>{reason}</small>
                  </>
                ),
                '>':
                  may(caller, 'payments:write') &&
                  (({ id, state }) =>
                    !['applied', 'received'].includes(state) && (
                      <Button action="/admin/attention/retry" hidden={{ id }}>
                        Retry
                      </Button>
                    )),
              }}
            />
            <More cursor={nextCursor} />
          </Card>
        </Console>
      );
    },
  ),
];
