import { z } from 'zod';
import { line } from '../../domain/fields.js';
import { memberOfOptOutToken, optOut } from '../../ledger/messages/opt-out.js';
import { readRoute, route, type Route } from '../http/route.js';

// Open, because the token is the key.
const link = {
  path: '/opt-out/:token',
  open: true,
  params: z.strictObject({ token: line(100) }),
  result: z.string(),
} as const;

function page(content: string): string {
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Reminders</title><main>${content}</main></html>`;
}

export const optOutRoutes: Route[] = [
  // Mail scanners fetch every link, so fetching this one changes nothing.
  readRoute(
    { ...link, method: 'get', summary: 'A page with a button that stops reminders' },
    async (reading, { params, response }) => {
      await memberOfOptOutToken(reading, params.token);
      response.send(
        page(
          '<h1>Stop renewal reminders?</h1><form method="post"><button>Stop reminders</button></form>',
        ),
      );
      return '';
    },
  ),

  route(
    {
      ...link,
      method: 'post',
      summary: 'Stop reminders in one click',
      rawBody: { limit: 10_000, types: {} },
    },
    async ({ params, response, services }) => {
      await services.ledger.write('member', (change) => optOut(change, params.token));
      response.send(page('<h1>Reminders are stopped</h1><p>Your membership is unchanged.</p>'));
      return '';
    },
  ),
];
