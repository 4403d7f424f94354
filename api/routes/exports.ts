import { z } from 'zod';
import { exportMembers, exportTerms } from '../../ledger/exports/export-members.js';
import { exportPayments } from '../../ledger/exports/export-payments.js';
import { aboutFilters } from '../http/about.js';
import { CSV_FILE, sendCsv } from '../http/files.js';
import { paymentFilter } from '../http/inputs.js';
import { readRoute, type Route } from '../http/route.js';
import { termFilter } from './term-queries.js';

export const exportRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/exports/members.csv',
      summary: 'Members with their terms, as a file that imports again',
      scope: 'exports:read',
      about: aboutFilters,
      query: termFilter,
      ...CSV_FILE,
    },
    async (reading, { query, response }) =>
      sendCsv(response, 'members.csv', await exportMembers(reading, query)),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/exports/terms.csv',
      summary: 'Terms in the order in which they were made, as a file that imports again',
      scope: 'exports:read',
      about: aboutFilters,
      query: termFilter,
      ...CSV_FILE,
    },
    async (reading, { query, response }) =>
      sendCsv(response, 'terms.csv', await exportTerms(reading, query)),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/exports/payments.csv',
      summary: 'Payments, for the books',
      scope: 'exports:read',
      about: aboutFilters,
      query: z.strictObject(paymentFilter),
      ...CSV_FILE,
    },
    async (reading, { query, response }) =>
      sendCsv(response, 'payments.csv', await exportPayments(reading, query)),
  ),
];
