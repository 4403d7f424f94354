import { readFileSync } from 'node:fs';
import { STRIPE_EVENT_TYPES } from '../../gateways/stripe/read-event.js';

test('the manual lists exactly the events that Tenure reads', () => {
  const [, listed] = /### Events to subscribe to\s+```\n([^`]+)```/.exec(
    readFileSync('docs/stripe.md', 'utf8'),
  );
  expect(listed.trim().split('\n')).toEqual(STRIPE_EVENT_TYPES);
});
