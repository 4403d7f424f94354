import type { VNode } from 'preact';
import { z } from 'zod';
import { SCOPES } from '../../../domain/callers/permissions.js';
import { line, parseInput } from '../../../domain/fields.js';
import { createKey, listKeys, revokeKey } from '../../../ledger/callers/keys.js';
import { idForm, listRequestIn, paged, tickedIn } from '../../frame/inputs.js';
import { action, page, type Page } from '../../frame/page.js';
import { Badge, Card, Fold, More, Table } from '../../parts/blocks.js';
import { Button, Field, Form, Tick } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { OnDay } from '../../parts/values.js';

const path = '/admin/keys';
const scope = 'keys:manage';

export function ShownOnce({
  title,
  secret,
  back,
}: {
  title: string;
  secret: string;
  back: string;
}): VNode {
  return (
    <Console title={title} lead="Copy it now. It is not shown again.">
      <Card>
        <code class="secret">{secret}</code>
        <p>
          <a href={back}>Done</a>
        </p>
      </Card>
    </Console>
  );
}

const list = page({ path, scope, query: paged }, async ({ reading, query }) => {
  const { data, nextCursor } = await listKeys(reading, listRequestIn(query));
  return (
    <Console
      title="API keys"
      lead="For your website and other systems. A key can do only what you tick."
    >
      <Card>
        <Table
          rows={data}
          empty="No keys yet."
          columns={{
            Key: ({ name, hint }) => (
              <>
                {name}
                <small>Ends in {hint}</small>
              </>
            ),
            May: ({ scopes }) => scopes.join(', ') || 'Nothing',
            Made: ({ createdAt }) => <OnDay day={createdAt} />,
            '>': ({ id, revokedAt }) =>
              revokedAt ? (
                <Badge tone="quiet">Revoked</Badge>
              ) : (
                <Button action={`${path}/revoke`} hidden={{ id }}>
                  Revoke
                </Button>
              ),
          }}
        />
        <More cursor={nextCursor} />
        <Fold title="Make a key" action={path} open={data.length === 0}>
          <Form action={path} submit="Make the key">
            <Field name="name" label="What it is for" required />
            <fieldset>
              <legend>What it may do. A members-only website needs just access:read.</legend>
              <div class="fields">
                {SCOPES.map((scope) => (
                  <Tick name={`scope:${scope}`} label={scope} />
                ))}
              </div>
            </fieldset>
          </Form>
        </Fold>
      </Card>
    </Console>
  );
});

const keyForm = z.object({ name: line(200), scopes: z.array(z.enum(SCOPES)) });

export const keyPages: Page[] = [
  list,
  action(
    {
      path,
      scope,
      body: (typed) => parseInput(keyForm, { ...typed, scopes: tickedIn(typed, 'scope') }),
      on: list,
    },
    async ({ body, write, caller }) => {
      const { secret } = await write((change) => createKey(change, caller, body));
      return <ShownOnce title="Your new key" secret={secret} back={path} />;
    },
  ),
  action(
    { path: `${path}/revoke`, scope, body: idForm, on: list },
    async ({ body, write, caller }) => {
      await write((change) => revokeKey(change, caller, body.id));
      return { to: path, notice: 'The key no longer works.' };
    },
  ),
];
