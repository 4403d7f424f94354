import { orRefusal, Refusal } from '../../domain/refusal.js';
import { usesQuantity } from '../../domain/seats/kinds.js';
import { isOpen } from '../../domain/terms/sale.js';
import { quote } from '../../ledger/terms/quote.js';
import { page } from '../frame/page.js';
import { Empty } from '../parts/blocks.js';
import { Site } from '../parts/layouts.js';
import { counted, Money, TermDates, termInWords } from '../parts/values.js';

export const plansPage = page({ path: '/join', open: true }, async ({ reading, caller }) => {
  const plans = reading.config.plans.filter(isOpen);
  const quotes = await Promise.all(
    plans.map(({ code }) => orRefusal(quote(reading, { plan: code, member: caller.memberId }))),
  );
  const cards = plans.flatMap((plan, index) => {
    const quoted = quotes[index];
    if (!quoted || quoted instanceof Refusal) return [];
    const seats = plan.seats.reduce((sum, { count }) => sum + count, 0);
    return (
      <section class="card plan">
        <h2>{plan.name}</h2>
        <p>
          <span class="price">{quoted.price > 0 ? <Money amount={quoted.price} /> : 'Free'}</span>
          <small>
            {termInWords(plan)}
            {usesQuantity(plan)
              ? ', for each seat'
              : seats > 0 && `, with ${counted(seats, 'seat')}`}
          </small>
        </p>
        <p class="typed">{plan.description}</p>
        <small>
          <TermDates term={quoted.term} />
          {plan.approval && '. By application.'}
        </small>
        <a class="button" href={`/join/${plan.code}`}>
          Choose {plan.name}
        </a>
      </section>
    );
  });
  return (
    <Site title="Become a member" lead="Choose a plan.">
      {cards.length > 0 ? (
        <div class="plans">{cards}</div>
      ) : (
        <Empty>No plan is on sale at the moment.</Empty>
      )}
    </Site>
  );
});
