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
  const { caller, config } = usePage();
  const first = caller.memberId ? '' : 'We first email you a link, to be sure of your address. ';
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
  if (needsApproval)
    return send('Apply', 'The club then decides. You pay nothing until it has approved.');
  if (quoted.price === 0) return send('Join', 'There is nothing to pay for it.');
  return (
    <WaysToPay
      card={takesCards && <CardButton due={{ plan, term: quoted.term }} />}
      transfer={
        <>
          <ByTransfer of={{ amount: 0, reference: '' }} />
          {send(
            config.organisation.bank ? 'Join and pay by transfer' : 'Join and pay later',
            'You then get the amount and your own reference to pay with.',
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
  const action = `${path}/${signedIn ? 'child' : 'parent'}`;
  return (
    <Fold title="Buying for a child?" action={action}>
      {signedIn ? (
        <Form action={action} submit="Add the child" look="plain" hidden={{ chapter }}>
          <Field
            name="name"
            label="The child's name"
            required
            hint="They need no email. Their mail comes to you."
          />
        </Form>
      ) : (
        <Form action={action} submit="Email me a link" look="plain">
          <p>First tell us who you are, so that you can manage their membership.</p>
          <Fields>
            <Field name="name" label="Your name" required />
            <Field name="email" label="Your email" type="email" required />
          </Fields>
        </Form>
      )}
    </Fold>
  );
}
