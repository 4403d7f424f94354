import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutTerm } from '../../api/http/about.js';
import { idParams } from '../../api/http/inputs.js';
import { changeSubscription, startCheckout } from '../../billing/selling.js';
import { planNamed } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { code } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { isTooSmall } from '../../domain/stripe/checkout.js';
import { pricedAt, pricedFor } from '../../domain/terms/price.js';
import { isOpen, renews } from '../../domain/terms/sale.js';
import { isStopped, isVoid } from '../../domain/terms/term.js';
import { householdOf } from '../../ledger/members/household.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { findMember, isGone } from '../../ledger/records/member.js';
import { findTerm, type StoredTerm } from '../../ledger/records/term.js';
import { checkoutBy } from '../../ledger/stripe/checkout-by.js';
import { setAutoRenewal } from '../../ledger/subscriptions/auto-renewal.js';
import { requirePayer, subscriptionOf } from '../../ledger/subscriptions/subscription-of.js';
import { otherPlans } from '../../ledger/terms/other-plans.js';
import { paged, ticked } from '../frame/inputs.js';
import { action, FOR_MEMBERS, page, type Page, type Redirect, type Visit } from '../frame/page.js';
import { isAwaited, isUpToMember, RenewalState } from '../parts/auto-renewal.js';
import { Card, Fold, Table } from '../parts/blocks.js';
import { Button } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { seatActions, seatsCard } from '../parts/seats.js';
import { Timeline } from '../parts/timeline.js';
import { Money, termInWords } from '../parts/values.js';
import { renew, renewalForm, renewalOffer } from './renewal.js';
import { SeatByName, seatByName } from './seat-by-name.js';
import { termHeading } from './term-heading.js';
import { returnTo } from './thanks.js';
import { ByTransfer } from './ways-to-pay.js';

const guard = { ...FOR_MEMBERS, params: idParams, about: aboutTerm };

const termPage = page({ path: '/account/terms/:id', ...guard, query: paged }, async (visit) => {
  const { t, reading, caller } = visit;
  const term = await findTerm(reading, visit.params.id);
  if (isVoid(term)) return { to: '/account' };
  const { left } = await findMember(reading, term.memberId);
  const path = `/account/terms/${term.id}`;
  const me = await findMember(reading, caller.memberId ?? '');
  const household = (await householdOf(reading, me.id)).filter((each) => !isGone(each));
  const subscription = await subscriptionOf(reading, term);
  // Turning it back on charges a card, which only its owner may decide.
  const isPayer = subscription?.running && subscription.payerId === caller.memberId;
  const resumable = isPayer && !term.cancellation && !term.followed && !subscription.paused;
  const bills = subscription?.mayBill;
  const mayUpgrade =
    isPayer && (term.autoRenews || resumable) && !subscription.putOff && !subscription.failing;

  return (
    <Site {...await termHeading(visit, term)}>
      <Card>
        <Timeline term={term} marks={[]} />
      </Card>
      {subscription && (bills || resumable || isAwaited(term)) && (
        <Card
          title={t('autoRenewal.title')}
          aside={
            (bills || resumable) && (
              <Button action={`${path}/auto-renewal`} hidden={{ on: bills ? undefined : 'yes' }}>
                {t(bills ? 'autoRenewal.turnOff' : 'autoRenewal.turnOn')}
              </Button>
            )
          }
        >
          <RenewalState term={term} subscription={subscription} />
        </Card>
      )}
      {await seatsCard(visit, '/account', term.id, (free) => (
        <SeatByName path={path} free={me.contactId ? [] : free} household={household} />
      ))}
      {term.endsAt &&
        !left &&
        isUpToMember(term, subscription) &&
        (await renewalOffer(visit, term, { path, action: `${path}/renew` }))}
      {!left && (!term.billedUntil || mayUpgrade) && (await upgrades(visit, term))}
    </Site>
  );
});

function mayMoveTo({ config, now }: Reading, term: StoredTerm, plan: Plan): boolean {
  return (isOpen(plan) && !plan.approval) || renews(config, plan, [term], now);
}

async function upgrades({ t, reading, services }: Visit, term: StoredTerm): Promise<VNode | null> {
  const { config, now } = reading;
  const money = (amount: number): string => t.money(amount, config.organisation.currency);
  const priceOf = (plan: Plan): number => pricedFor(plan, term, now).price;
  const price = priceOf(planNamed(config, term.planCode));
  const offered = (await otherPlans(reading, term)).filter(({ plan }) =>
    mayMoveTo(reading, term, plan),
  );
  const dearer = offered.filter(({ plan, amount, unused }) =>
    // Late in a year, even a month costs more than what is left. That is no upgrade.
    term.billedUntil
      ? priceOf(plan) > price
      : (amount ?? 0) > 0 && (unused === null || priceOf(plan) > price),
  );
  if (dearer.length === 0 || isStopped(term)) return null;
  return (
    <Card title={t('upgrade.title')}>
      <Table
        rows={dearer}
        empty=""
        columns={{
          [t('label.plan')]: ({ plan }) => (
            <>
              {plan.name}
              <small>{plan.description}</small>
            </>
          ),
          [t('label.toPay')]: ({ amount, unused, plan }) =>
            amount && isTooSmall(amount, reading.config.organisation.currency) ? (
              t('upgrade.nothing')
            ) : amount ? (
              <>
                <Money amount={amount} />
                <small>
                  {unused === null
                    ? t('upgrade.timeLeft')
                    : t('upgrade.inPlace', {
                        term: termInWords(plan, t),
                        price: money(amount + unused),
                        unused: money(unused),
                      })}
                </small>
              </>
            ) : (
              t('upgrade.difference', {
                price: money(pricedAt(plan, now, config).price * term.quantity),
              })
            ),
          '>':
            !!services.stripe &&
            (({ plan }) => (
              <Button action={`/account/terms/${term.id}/upgrade`} hidden={{ plan: plan.code }}>
                {t('upgrade.to', { plan: plan.name })}
              </Button>
            )),
        }}
      />
      {!term.billedUntil && (
        <Fold title={services.stripe ? t('upgrade.withoutCard') : t('upgrade.howToPay')}>
          <p>{t('upgrade.send')}</p>
          <ByTransfer
            of={{
              amount: 0,
              reference: (await findMember(reading, term.memberId)).paymentReference,
            }}
          />
        </Fold>
      )}
    </Card>
  );
}

function onTerm<Body>(
  name: string,
  body: z.ZodType<Body>,
  work: (visit: Visit & { body: Body }, term: StoredTerm, back: string) => Promise<Redirect>,
): Page {
  return action(
    { path: `/account/terms/:id/${name}`, ...guard, body, on: termPage },
    async (visit) => {
      const term = await findTerm(visit.reading, visit.params.id);
      return work(visit, term, `/account/terms/${term.id}`);
    },
  );
}

export const ownTermPages: Page[] = [
  termPage,
  ...seatActions('/account', termPage),
  seatByName(termPage),

  onTerm('renew', renewalForm, (visit, term, back) =>
    renew(
      visit,
      term,
      { to: '/account', ifCancelled: back },
      { payer: visit.caller.memberId, ...visit.body },
    ),
  ),

  onTerm('upgrade', z.object({ plan: code }), async (visit, term, back) => {
    const { t, services, caller } = visit;
    const { plan } = visit.body;
    if (!term.billedUntil)
      return {
        to: (
          await startCheckout(services, {
            ...checkoutBy(caller, { plan, upgrade: term.id }),
            ...returnTo(visit, back),
          })
        ).url,
      };
    await requirePayer(visit.reading, term.id, visit.caller);
    // Any other change of a subscription is for staff, as it is in the API.
    const { config, now } = visit.reading;
    const priceOf = (code: string): number => pricedAt(planNamed(config, code), now, config).price;
    if (!mayMoveTo(visit.reading, term, planNamed(config, plan)))
      throw new Refusal('forbidden', 'plan_not_on_sale', 'Ask the club about this plan.');
    if (priceOf(plan) <= priceOf(term.planCode))
      throw Refusal.field('not_an_upgrade', 'plan', 'costs no more than the present plan');
    await changeSubscription(services, caller.actor, term.id, { plan });
    return {
      to: back,
      notice: t('upgrade.done'),
    };
  }),

  onTerm('auto-renewal', z.object({ on: ticked }), async (visit, term, back) => {
    const { t } = visit;
    const { on } = visit.body;
    if (on) await requirePayer(visit.reading, term.id, visit.caller);
    await visit.write((change) => setAutoRenewal(change, term.id, on));
    return { to: back, notice: t(on ? 'autoRenewal.askingOn' : 'autoRenewal.askingOff') };
  }),
];
