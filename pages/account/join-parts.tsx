import type { VNode } from 'preact';
import type { Plan } from '../../domain/config/plan.js';
import type { Quote } from '../../ledger/terms/quote.js';
import { usePage } from '../frame/context.js';
import { Fold } from '../parts/blocks.js';
import { Field, Fields, Form } from '../parts/form.js';
import { ByTransfer, CardButton, WaysToPay } from './ways-to-pay.js';

export function HowToGoOn({
  plan,
  quoted,
  needsApproval,
  takesCards,
}: {
  plan: Plan;
  quoted: Quote;
  needsApproval: boolean;
  takesCards: boolean;
}): VNode {
  const { t, caller, config } = usePage();
  const first = caller.memberId ? '' : `${t('join.linkFirst')} `;
  const send = (label: string, note: string): VNode => (
    <>
      <small>
        {first}
        {note}
      </small>
      <div class="row">
        <button name="apply" value="yes">
          {label}
        </button>
      </div>
    </>
  );
  if (needsApproval) return send(t('join.apply'), t('join.clubDecides'));
  if (quoted.price === 0) return send(t('join.join'), t('join.nothingToPay'));
  return (
    <WaysToPay
      card={takesCards && <CardButton due={{ plan, term: quoted.term }} />}
      transfer={
        <>
          <ByTransfer of={{ amount: 0, reference: '' }} />
          {send(
            config.organisation.bank ? t('join.byTransfer') : t('join.payLater'),
            t('join.thenReference'),
          )}
        </>
      }
    />
  );
}

export function ForSomeoneElse({
  path,
  signedIn,
  chapter,
}: {
  path: string;
  signedIn: boolean;
  chapter?: string;
}): VNode {
  const { t } = usePage();
  const action = `${path}/${signedIn ? 'child' : 'parent'}`;
  return (
    <Fold title={t('child.title')} action={action}>
      {signedIn ? (
        <Form action={action} submit={t('child.add')} look="plain" hidden={{ chapter }}>
          <Field name="name" label={t('child.name')} required hint={t('child.noEmail')} />
        </Form>
      ) : (
        <Form action={action} submit={t('signIn.ask')} look="plain">
          <p>{t('child.parentFirst')}</p>
          <Fields>
            <Field name="name" label={t('label.yourName')} required />
            <Field name="email" label={t('label.yourEmail')} type="email" required />
          </Fields>
        </Form>
      )}
    </Fold>
  );
}
