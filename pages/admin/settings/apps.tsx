import type { VNode } from 'preact';
import { z } from 'zod';
import type { Values } from '../../../api/http/guard.js';
import { idParams } from '../../../api/http/inputs.js';
import { appDetails, newApp } from '../../../domain/apps/app.js';
import { parseInput } from '../../../domain/fields.js';
import {
  addApp,
  editApp,
  findApp,
  listApps,
  removeApp,
  replaceAppSecret,
  type App,
  type AppWithSecret,
} from '../../../ledger/apps/apps.js';
import { rotateSigningKeys, signingKeys } from '../../../ledger/apps/signing-keys.js';
import { usePage } from '../../frame/context.js';
import { linesIn, ticked } from '../../frame/inputs.js';
import { action, page, type Page } from '../../frame/page.js';
import { Card, Facts, Fold, Note, Table } from '../../parts/blocks.js';
import { Button, choices, Field, Form, Tick } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { named, OnDay } from '../../parts/values.js';

const path = '/admin/apps';
const scope = 'apps:manage';
const onOne = { path: `${path}/:id`, scope, params: idParams } as const;

function NameField({ app }: { app?: App }): VNode {
  return (
    <Field
      name="name"
      label="Name"
      value={app?.name}
      hint="Members see it when they sign in."
      required
    />
  );
}

function AppFields({ app }: { app?: App }): VNode {
  const { config } = usePage();
  return (
    <>
      <NameField app={app} />
      <Field
        name="redirectUris"
        label="Redirect addresses"
        rows={2}
        value={app?.redirectUris.join('\n')}
        hint="One a line, exactly as the app gives them."
        required
      />
      <Field
        name="group"
        label="Who gets in"
        value={app?.groupCode}
        options={choices(config.groups, 'Every current member')}
      />
      <Field
        name="signOutUris"
        label="Addresses after signing out"
        rows={2}
        value={app?.signOutUris.join('\n')}
        hint="Only if the app signs members out of the club too."
      />
      <Tick
        name="actsAsMember"
        label="It may act as the member"
        hint="It can then do all that they can, such as changing their email. Only for an app that the club runs."
        on={app?.actsAsMember}
      />
    </>
  );
}

function detailsIn({ name, group, ...typed }: Values): object {
  return {
    ...{ name, group: group ?? null, actsAsMember: !!typed.actsAsMember },
    ...{ redirectUris: linesIn(typed.redirectUris), signOutUris: linesIn(typed.signOutUris) },
  };
}

function Connection({
  app,
  publicUrl,
}: {
  app: App & { secret?: string | null };
  publicUrl: string;
}): VNode {
  const values = {
    Issuer: publicUrl,
    'Discovery address': `${publicUrl}/.well-known/openid-configuration`,
    'Client ID': app.id,
    'Client secret': app.secret,
    Scopes: `openid email profile${app.actsAsMember ? ' member' : ''}`,
  };
  return (
    <Card title="What to enter in the app">
      {app.secret && <Note tone="warn">Copy the secret now. It is not shown again.</Note>}
      {Object.entries(values).map(
        ([label, value]) =>
          value && <Facts of={{ [label]: <code class="secret">{value}</code> }} />,
      )}
      {!app.secretHash && <p>It has no secret, and must use PKCE.</p>}
    </Card>
  );
}

function withSecret(app: AppWithSecret, publicUrl: string): VNode {
  return (
    <Console
      title={app.name}
      actions={
        <a class="button" href={path}>
          Done
        </a>
      }
    >
      <Connection app={app} publicUrl={publicUrl} />
    </Console>
  );
}

const list = page({ path, scope }, async ({ reading }) => {
  const [apps, keys] = [await listApps(reading), await signingKeys(reading)];
  return (
    <Console title="Apps" lead="Let members sign in to your forum, wiki or website with the club.">
      <Card>
        <Table
          rows={apps}
          empty="No apps yet."
          columns={{
            App: ({ id, name, site, redirectUris }) => (
              <>
                <a href={`${path}/${id}`}>{name}</a>
                <small>{site ?? URL.parse(redirectUris[0] ?? '')?.origin}</small>
              </>
            ),
            Kind: ({ site }) => (site ? 'Guarded site' : 'OpenID Connect'),
            'Who gets in': ({ site, groupCode }) =>
              site
                ? 'As its proxy says'
                : groupCode
                  ? named(reading.config.groups, groupCode)
                  : 'Every current member',
          }}
        />
        <Fold title="Add an app that has OpenID Connect" action={path} open={apps.length === 0}>
          <Form action={path} submit="Add the app">
            <AppFields />
            <Tick
              name="public"
              label="It cannot keep a secret"
              hint="For one that runs only in a browser or on a phone."
            />
          </Form>
        </Fold>
        <Fold title="Guard a site that has no sign-in" action={`${path}/sites`}>
          <Form action={`${path}/sites`} submit="Add the site">
            <NameField />
            <Field
              name="site"
              label="Address"
              type="url"
              hint="Its proxy also needs a few lines: see docs/guarded-sites.md."
              required
            />
          </Form>
        </Fold>
      </Card>
      {keys[1] && (
        <Card title="Signing keys">
          <p>
            Apps know a sign-in is the club's by these. They were last changed on{' '}
            <OnDay day={keys[1].createdAt} />.
          </p>
          <Form action={`${path}/rotate`} submit="Change the keys" look="plain">
            <Tick
              name="discard"
              label="They may have leaked"
              hint="No earlier key is trusted. Some apps then need a minute or a restart."
            />
          </Form>
        </Card>
      )}
    </Console>
  );
});

const one = page(onOne, async ({ reading, params, services }) => {
  const app = await findApp(reading, params.id);
  const here = `${path}/${app.id}`;
  return (
    <Console title={app.name} lead={app.site}>
      {!app.site && <Connection app={app} publicUrl={services.publicUrl} />}
      <Card>
        <Form action={here} submit="Save">
          {app.site ? <NameField app={app} /> : <AppFields app={app} />}
        </Form>
        {app.secretHash && (
          <Fold title="Replace the secret">
            <p>Nobody can sign in to it until you give it the new one.</p>
            <Button action={`${here}/secret`}>Replace the secret</Button>
          </Fold>
        )}
        <Fold title="Delete">
          <p>Members can then no longer sign in to it.</p>
          <Button action={`${here}/remove`} look="danger">
            Delete {app.name}
          </Button>
        </Fold>
      </Card>
    </Console>
  );
});

export const appPages: Page[] = [
  list,
  one,
  action(
    {
      path,
      scope,
      body: (typed) => parseInput(newApp, { ...detailsIn(typed), public: !!typed.public }),
      on: list,
    },
    async ({ body, caller, services, write }) =>
      withSecret(await write((change) => addApp(change, caller, body)), services.publicUrl),
  ),
  action(
    {
      path: `${path}/sites`,
      scope,
      body: newApp.pick({ name: true, site: true }).required().strip(),
      on: list,
    },
    async ({ body, caller, write }) => {
      await write((change) => addApp(change, caller, body));
      return { to: path, notice: 'The site was added.' };
    },
  ),
  action(
    { path: `${path}/rotate`, scope, body: z.object({ discard: ticked }), on: list },
    async ({ body, write }) => {
      await write((change) => rotateSigningKeys(change, body));
      return { to: path, notice: 'The keys were changed.' };
    },
  ),
  action(
    { ...onOne, body: (typed) => parseInput(appDetails, detailsIn(typed)), on: one },
    async ({ body, caller, params, write }) => {
      await write((change) => editApp(change, caller, params.id, body));
      return { to: path, notice: 'Saved.' };
    },
  ),
  action(
    { ...onOne, path: `${onOne.path}/secret`, on: one },
    async ({ caller, params, services, write }) =>
      withSecret(
        await write((change) => replaceAppSecret(change, caller, params.id)),
        services.publicUrl,
      ),
  ),
  action({ ...onOne, path: `${onOne.path}/remove`, on: one }, async ({ params, write }) => {
    const { name } = await write((change) => removeApp(change, params.id));
    return { to: path, notice: `${name} was deleted.` };
  }),
];
