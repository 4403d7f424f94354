import { z } from 'zod';
import { configSchema } from '../../domain/config/config.js';
import { MAX_CONFIG_BYTES, readConfig, writeConfig } from '../../domain/config-file/config-file.js';
import { changeConfig, type ConfigEdit } from '../../ledger/config/change-config.js';
import { aboutWhatIsVisible } from '../http/about.js';
import { flag } from '../http/inputs.js';
import { bytesOf } from '../http/mount.js';
import { readRoute, route, type Call, type Route } from '../http/route.js';
import { configEffectSchema } from '../http/views/access.js';

export const configRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/config',
      summary: 'The configuration, as JSON or, by Accept, as YAML',
      scope: 'config:read',
      about: aboutWhatIsVisible,
      result: configSchema,
    },
    ({ config }, { request, response }) => {
      const type = request.accepts('application/json', 'application/yaml', 'text/yaml');
      if (type && type.endsWith('yaml')) response.type(type).send(writeConfig(config));
      return config;
    },
  ),

  route(
    {
      method: 'put',
      path: '/api/v1/config',
      summary: 'Replace the configuration',
      scope: 'config:write',
      query: z.strictObject({ dryRun: flag.default(false) }),
      rawBody: {
        limit: MAX_CONFIG_BYTES,
        types: { 'application/json': configSchema, 'application/yaml': configSchema },
      },
      result: configEffectSchema,
    },
    (call) => {
      const wanted = readConfig(bytesOf(call.request));
      return answerEdit(call, { ...call.query, edit: () => wanted });
    },
  ),
];

export async function answerEdit(
  { services, caller }: Call,
  edit: ConfigEdit,
): Promise<z.input<typeof configEffectSchema>> {
  const { differences, termsTouched, affected } = await changeConfig(services.ledger, caller, edit);
  return { dryRun: edit.dryRun ?? false, changes: differences, termsTouched, affected };
}
