import type { VNode } from 'preact';
import { qrImage } from '../../gateways/qr-image.js';
import type { MembershipCard } from '../../ledger/members/cards.js';
import { nameOf } from '../../ledger/reports/names.js';
import { usePage } from '../frame/context.js';
import { Facts, Fold } from './blocks.js';
import { ClubName } from './club-name.js';
import { Button } from './form.js';
import { named, OnDay } from './values.js';

/** Printed, it has the size of a bank card. `replace` is the action that gives it a new code. */
export function PrintableCard({
  card,
  publicUrl,
  replace,
}: {
  card: MembershipCard;
  publicUrl: string;
  replace?: string;
}): VNode {
  const { t, config } = usePage();
  const { member, facts, path } = card;
  const endsAt = facts?.endsAt;
  return (
    <section class="stack">
      <div class="membership-card">
        <header>
          <ClubName />
        </header>
        <div>
          <h2>{nameOf(member)}</h2>
          <Facts
            of={{
              [t('label.number')]: member.number,
              [t('label.plan')]: facts?.plans.map((plan) => named(config.plans, plan)).join(', '),
              [t('card.paidUntil')]:
                facts &&
                (endsAt ? <OnDay day={new Date(endsAt.getTime() - 1)} /> : t('dates.forLife')),
              [t('label.status')]: !facts && t('card.notMember'),
            }}
          />
        </div>
        <img
          src={`data:image/png;base64,${qrImage(publicUrl + path).toString('base64')}`}
          alt={t('card.qr')}
        />
      </div>
      {replace && (
        <Fold title={t('card.lost')}>
          <Button action={replace} hidden={{ member: member.id }}>
            {t('card.replace')}
          </Button>
        </Fold>
      )}
    </section>
  );
}
