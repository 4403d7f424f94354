// Open, since visitors and mail programs fetch them. An address changes with its content.
import { z } from 'zod';
import { LOGO_PATH, shadesOf } from '../../domain/config/look.js';
import { findLogo } from '../../ledger/config/logos.js';
import { page, type Page } from '../frame/page.js';

const FOR_GOOD = { 'Cache-Control': 'public, max-age=31536000, immutable' };
const hex = (length: number): z.ZodType<{ code: string }> =>
  z.object({ code: z.hex().length(length) });

export const lookPages: Page[] = [
  page({ path: '/assets/colour/:code', open: true, params: hex(6) }, ({ params, response }) => {
    const { brand, dark, pale } = shadesOf(`#${params.code}`);
    response
      .set(FOR_GOOD)
      .type('css')
      .send(`:root { --brand: ${brand}; --brand-dark: ${dark}; --brand-pale: ${pale}; }`);
    return null;
  }),

  page(
    { path: `${LOGO_PATH}/:code`, open: true, params: hex(20) },
    async ({ reading, params, response }) => {
      const { type, content } = await findLogo(reading, params.code);
      response
        .set({ ...FOR_GOOD, 'Cross-Origin-Resource-Policy': 'cross-origin' })
        .type(type)
        .send(Buffer.from(content));
      return null;
    },
  ),
];
