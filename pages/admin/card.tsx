import { aboutWholeMember } from '../../api/http/about.js';
import { memberParams } from '../../api/http/inputs.js';
import { cardOf, replaceCard } from '../../ledger/members/cards.js';
import { may } from '../frame/context.js';
import { action, page, type Page } from '../frame/page.js';
import { Console } from '../parts/layouts.js';
import { PrintableCard } from '../parts/membership-card.js';

const onCard = {
  path: '/admin/members/:member/card',
  params: memberParams,
  about: aboutWholeMember,
};

export const adminCardPages: Page[] = [
  page({ ...onCard, scope: 'members:read' }, async ({ caller, params, services, write }) => {
    const card = await write((change) => cardOf(change, params.member));
    const home = `/admin/members/${card.member.id}`;
    return (
      <Console
        title="Membership card"
        lead="Print this page for a card. Members have theirs in their account."
        actions={
          <a class="button plain" href={home}>
            Back to the member
          </a>
        }
      >
        <div class="membership-cards">
          <PrintableCard
            card={card}
            publicUrl={services.publicUrl}
            replace={may(caller, 'members:write') ? `${home}/card` : undefined}
          />
        </div>
      </Console>
    );
  }),

  action({ ...onCard, scope: 'members:write' }, async ({ t, params, write }) => {
    const { member } = await write((change) => replaceCard(change, params.member));
    return { to: `/admin/members/${member.id}/card`, notice: t('card.replaced') };
  }),
];
