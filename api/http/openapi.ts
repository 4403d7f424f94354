import type { z } from 'zod';
import {
  createDocument,
  type ZodOpenApiContentObject,
  type ZodOpenApiOperationObject,
  type ZodOpenApiPathsObject,
} from 'zod-openapi';
import { problemSchema } from './problem.js';
import { idempotencyHeader, type Route } from './route.js';

export function describeApi(routes: Route[], publicUrl: string): object {
  const paths: ZodOpenApiPathsObject = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [route.method]: operationOf(route) };
  }
  return createDocument({
    openapi: '3.1.0',
    info: { title: 'Tenure', version: '1', license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: publicUrl }],
    components: { securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
    security: [{ bearer: [] }],
    paths,
  });
}

function operationOf(route: Route): ZodOpenApiOperationObject {
  const bodies =
    route.fileBody ?? route.rawBody?.types ?? (route.body && { 'application/json': route.body });
  return {
    summary: route.summary,
    security: route.open ? [] : [{ bearer: [route.scope] }],
    description: route.own ? "A member's token may use this for the member's own data." : undefined,
    requestParams: {
      // The library takes a key that is present for a schema, even when its value is undefined.
      ...(route.params && { path: route.params }),
      ...(route.query && { query: route.query }),
      ...(route.honoursIdempotencyKey && { header: idempotencyHeader }),
    },
    requestBody: bodies && { content: contentOf(bodies) },
    responses: {
      [route.status ?? 200]: {
        description: route.summary,
        content: contentOf({ [route.resultType ?? 'application/json']: route.result }),
      },
      default: {
        description: 'Refused',
        content: contentOf(
          route.refusals
            ? { 'application/json': route.refusals.schema }
            : { 'application/problem+json': problemSchema },
        ),
      },
    },
  };
}

function contentOf(types: Record<string, z.ZodType>): ZodOpenApiContentObject {
  return Object.fromEntries(Object.entries(types).map(([type, schema]) => [type, { schema }]));
}
