import { aboutWhatIsVisible } from '../../api/http/about.js';
import { count } from '../../api/http/inputs.js';
import { code } from '../../domain/fields.js';
import { namesOf } from '../../ledger/reports/names.js';
import { forecast } from '../../ledger/terms/forecast.js';
import { listRequestIn, paged } from '../frame/inputs.js';
import { page } from '../frame/page.js';
import { Card, More } from '../parts/blocks.js';
import { choices, Field, Filters } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { ForecastTable } from '../parts/tables.js';

export const forecastPage = page(
  {
    path: '/admin/forecast',
    scope: 'terms:read',
    query: paged.extend({ days: count(0, 731).default(30), plan: code.optional() }),
    about: aboutWhatIsVisible,
  },
  async ({ reading, query }) => {
    const { data, nextCursor } = await forecast(reading, query, listRequestIn(query));
    const names = await namesOf(
      reading,
      data.flatMap(({ member, recipient }) => [member, recipient]),
    );
    return (
      <Console title="Coming up" lead="What Tenure will do if nobody renews and nothing is edited.">
        <Card>
          <Filters>
            <Field name="days" label="Days ahead" type="number" value={30} />
            <Field name="plan" label="Plan" options={choices(reading.config.plans, 'Any')} />
          </Filters>
          <ForecastTable rows={data} names={names} empty="Nothing is due in these days." />
          <More cursor={nextCursor} />
        </Card>
      </Console>
    );
  },
);
