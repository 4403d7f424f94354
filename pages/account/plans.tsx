import { orRefusal, Refusal } from '../../domain/refusal.js';
import { usesQuantity } from '../../domain/seats/kinds.js';
import { isOpen } from '../../domain/terms/sale.js';
import { quote } from '../../ledger/terms/quote.js';
import { page } from '../frame/page.js';
import { Empty } from '../parts/blocks.js';
import { Site } from '../parts/layouts.js';
import { Money, TermDates, termInWords } from '../parts/values.js';

export const plansPage = page({ path: '/join', open: true }, async ({ t, reading, caller }) => {
  const plans = reading.config.plans.filter(isOpen);
  const quotes = await Promise.all(
    plans.map(({ code }) => orRefusal(quote(reading, { plan: code, member: caller.memberId }))),
  );
  const cards = plans.flatMap((plan, index) => {
    const quoted = quotes[index];
    if (!quoted || quoted instanceof Refusal) return [];
    const seats = plan.seats.reduce((sum, { count }) => sum + count, 0);
    const [term, dates] = [termInWords(plan, t), <TermDates term={quoted.term} />];
    return (
      <section class="card plan">
        <h2>{plan.name}</h2>
        <p>
          <span class="price">
            {quoted.price > 0 ? <Money amount={quoted.price} /> : t('value.free')}
          </span>
          <small>
            {t(usesQuantity(plan) ? 'plans.perSeat' : 'plans.withSeats', { term, seats })}
          </small>
        </p>
        <p class="typed">{plan.description}</p>
        <small>{plan.approval ? t.rich('plans.byApplication', { dates }) : dates}</small>
        <a class="button" href={`/join/${plan.code}`}>
          {t('plans.choose', { plan: plan.name })}
        </a>
      </section>
    );
  });
  return (
    <Site title={t('plans.title')} lead={t('plans.lead')}>
      {cards.length > 0 ? <div class="plans">{cards}</div> : <Empty>{t('plans.none')}</Empty>}
    </Site>
  );
});
