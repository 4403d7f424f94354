// Moving a plan's subscribers to its present price.
import { planNamed } from '../../../domain/config/config.js';
import { chargeDueAt } from '../../../domain/stripe/subscription.js';
import { needAccount } from '../../../gateways/stripe/client.js';
import { namesOf } from '../../../ledger/reports/names.js';
import {
  moveSubscribers,
  previewPriceMoves,
  SKIP_REASONS,
} from '../../../ledger/stripe/move-subscribers.js';
import { may } from '../../frame/context.js';
import { codeParams } from '../../frame/inputs.js';
import { action, page, type Page } from '../../frame/page.js';
import { Card, Table } from '../../parts/blocks.js';
import { Confirmation } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { counted, MemberLink, Money, OnDay } from '../../parts/values.js';

const guard = { path: '/admin/plans/:code/subscribers', params: codeParams } as const;

const preview = page({ ...guard, scope: 'payments:read' }, async ({ reading, params, caller }) => {
  const plan = planNamed(reading.config, params.code);
  const moves = await previewPriceMoves(reading, plan.code);
  const names = await namesOf(
    reading,
    moves.map(({ term }) => term.memberId),
  );
  const moving = moves.filter(({ skipped }) => !skipped).length;
  return (
    <Console
      title={`${plan.name}: subscribers on another price`}
      lead="A subscriber keeps the price that they began on until you move them."
    >
      <Card>
        <Table
          rows={moves}
          empty="Every subscriber is on the plan's present price."
          columns={{
            Member: ({ term, skipped }) => (
              <>
                <MemberLink id={term.memberId} names={names} />
                {skipped && <small>Not moved. {SKIP_REASONS[skipped]}</small>}
              </>
            ),
            'Next renewal': ({ term }) => <OnDay day={chargeDueAt(term) ?? term.startsAt} />,
            '>Pays now': ({ from }) => (from === null ? 'Not known' : <Money amount={from} />),
            '>New price': ({ to }) => <Money amount={to} />,
          }}
        />
        {moving > 0 && may(caller, 'payments:write') && (
          <>
            <p>
              Nothing is charged now, and paid time stays as it is. Each is emailed the new price,
              which applies from their next renewal. These amounts are before discounts and tax.
            </p>
            <Confirmation
              action={`/admin/plans/${plan.code}/subscribers`}
              submit={`Move ${counted(moving, 'subscriber')}`}
              back="/admin/plans"
            />
          </>
        )}
      </Card>
    </Console>
  );
});

export const subscriberPages: Page[] = [
  preview,
  action(
    { ...guard, scope: 'payments:write', on: preview },
    async ({ params, services, write }) => {
      needAccount(services.stripe, "change subscribers' prices");
      await write((change) => moveSubscribers(change, params.code));
      return {
        to: '/admin/plans',
        notice:
          'Stripe is being told. Any subscriber whom it refuses appears under "Needs attention".',
      };
    },
  ),
];
