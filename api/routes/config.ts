import { z } from 'zod';
import { configSchema } from '../../domain/config/config.js';
import { MAX_CONFIG_BYTES, readConfig, writeConfig } from '../../domain/config/file.js';
import { applyConfig } from '../../ledger/config/apply-config.js';
import { previewConfig } from '../../ledger/config/preview-config.js';
import { flag } from '../http/inputs.js';
import { bytesOf } from '../http/mount.js';
import { readRoute, route, type Route } from '../http/route.js';

export const configRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/config',
      summary: 'The configuration, as JSON or, by Accept, as YAML',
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
      query: z.strictObject({ dryRun: flag.default(false) }),
      rawBody: {
        limit: MAX_CONFIG_BYTES,
        types: { 'application/json': configSchema, 'application/yaml': configSchema },
      },
      result: z.object({
        dryRun: z.boolean(),
        changes: z.array(z.object({ path: z.string(), from: z.unknown(), to: z.unknown() })),
        termsTouched: z.int(),
      }),
    },
    async ({ request, query: { dryRun }, services: { ledger }, caller }) => {
      const wanted = readConfig(bytesOf(request));
      const { differences, termsTouched } = dryRun
        ? await previewConfig(await ledger.read(), wanted)
        : await ledger.writeAlone(caller.actor, (change) => applyConfig(change, wanted));
      return { dryRun, changes: differences, termsTouched };
    },
  ),
];
