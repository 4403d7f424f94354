import { z } from 'zod';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import { id } from '../../api/http/inputs.js';
import { cardOf, replaceCard, scanCard } from '../../ledger/members/cards.js';
import { householdOf } from '../../ledger/members/household.js';
import { secretParams } from '../frame/inputs.js';
import { action, FOR_MEMBERS, page, type Page } from '../frame/page.js';
import { Card, Empty, Note } from '../parts/blocks.js';
import { Site } from '../parts/layouts.js';
import { PrintableCard } from '../parts/membership-card.js';

const path = '/account/cards';

const cards = page(
  { path, ...FOR_MEMBERS, about: aboutWhatIsVisible },
  async ({ t, reading, caller, services }) => {
    const me = caller.memberId ?? '';
    const all = [];
    for (const each of [me, ...(await householdOf(reading, me)).map(({ id }) => id)])
      all.push(await services.ledger.write(caller.actor, (change) => cardOf(change, each)));
    const current = all.filter(({ facts }) => facts);
    return (
      <Site
        title={t('card.title', { count: current.length })}
        lead={current.length > 0 && t('card.lead')}
      >
        {current.length === 0 && (
          <Card>
            <Empty>{t('card.none')}</Empty>
          </Card>
        )}
        <div class="membership-cards">
          {current.map((card) => (
            <PrintableCard card={card} publicUrl={services.publicUrl} replace={`${path}/replace`} />
          ))}
        </div>
      </Site>
    );
  },
);

export const cardPages: Page[] = [
  cards,

  action(
    {
      path: `${path}/replace`,
      ...FOR_MEMBERS,
      body: z.object({ member: id }),
      about: ({ body }) => ({ editedMember: body.member }),
      on: cards,
    },
    async ({ t, body, write }) => {
      await write((change) => replaceCard(change, body.member));
      return { to: path, notice: t('card.replaced') };
    },
  ),

  page(
    { path: '/card/:secret', open: true, params: secretParams },
    async ({ t, reading, params, response }) => {
      const { name, isMember } = await scanCard(reading, params.secret);
      response.set('X-Robots-Tag', 'noindex');
      return (
        <Site title={name ?? t('card.noName')} narrow>
          <Note tone={isMember ? 'good' : 'bad'}>
            <p class="price">{t(isMember ? 'card.isMember' : 'card.notMember')}</p>
          </Note>
        </Site>
      );
    },
  ),
];
