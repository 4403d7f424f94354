import { z } from 'zod';
import { appDetails, newApp } from '../../domain/apps/app.js';
import {
  addApp,
  editApp,
  findApp,
  listApps,
  removeApp,
  replaceAppSecret,
  type App,
  type AppWithSecret,
} from '../../ledger/apps/apps.js';
import { rotateSigningKeys } from '../../ledger/apps/signing-keys.js';
import { idParams } from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { shownOnce } from '../http/views/caller.js';
import { instantView, listSchema } from '../http/views/list.js';

const appSchema = z
  .object({
    id: z.uuid(),
    clientId: z.uuid().meta({ description: 'The same as `id`' }),
    name: z.string(),
    site: z.string().nullable(),
    redirectUris: z.array(z.string()),
    signOutUris: z.array(z.string()),
    group: z.string().nullable(),
    public: z.boolean(),
    actsAsMember: z.boolean(),
    createdAt: instantView,
  })
  .meta({ id: 'App' });

function appView(app: App): z.input<typeof appSchema> {
  const { id, name, site, redirectUris, signOutUris, groupCode: group, actsAsMember } = app;
  return {
    ...{ id, clientId: id, name, site, redirectUris, signOutUris, group, actsAsMember },
    public: !site && !app.secretHash,
    createdAt: app.createdAt.toISOString(),
  };
}

const scope = 'apps:manage';
const onAll = { scope, path: '/api/v1/apps' } as const;
const onOne = { scope, path: '/api/v1/apps/:id', params: idParams, result: appSchema } as const;
const withSecret = {
  method: 'post',
  secrets: ['clientSecret'],
  result: z.object({ ...appSchema.shape, clientSecret: shownOnce }),
} as const;

function secretView(app: AppWithSecret): z.input<typeof withSecret.result> {
  return { ...appView(app), clientSecret: app.secret };
}

export const appRoutes: Route[] = [
  writeRoute(
    {
      ...onAll,
      ...withSecret,
      summary: 'Register an app that members sign in to, or a site that a proxy guards',
      body: newApp,
      status: 201,
    },
    async (change, { caller, body }) => secretView(await addApp(change, caller, body)),
  ),

  readRoute(
    { ...onAll, method: 'get', summary: 'List apps', result: listSchema(appSchema) },
    async (reading) => ({ data: (await listApps(reading)).map(appView), nextCursor: null }),
  ),

  readRoute({ ...onOne, method: 'get', summary: 'One app' }, async (reading, { params }) =>
    appView(await findApp(reading, params.id)),
  ),

  writeRoute(
    { ...onOne, method: 'patch', summary: 'Edit an app', body: appDetails.partial() },
    async (change, { caller, params, body }) =>
      appView(await editApp(change, caller, params.id, body)),
  ),

  writeRoute(
    { ...onOne, method: 'delete', summary: 'Delete an app, and end its tokens' },
    async (change, { params }) => appView(await removeApp(change, params.id)),
  ),

  writeRoute(
    { ...onOne, ...withSecret, path: '/api/v1/apps/:id/secret', summary: 'Replace its secret' },
    async (change, { caller, params }) =>
      secretView(await replaceAppSecret(change, caller, params.id)),
  ),

  writeRoute(
    {
      scope,
      method: 'post',
      path: '/api/v1/signing-keys/rotate',
      summary: 'Sign ID tokens with the next key',
      body: z.strictObject({
        discard: z
          .boolean()
          .optional()
          .meta({ description: 'After a leak: publish no earlier key' }),
      }),
      result: z.object({ published: z.int() }),
    },
    async (change, { body }) => ({ published: (await rotateSigningKeys(change, body)).length }),
  ),
];
