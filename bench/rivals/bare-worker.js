// The SDK's defaults, but for the same cap on cached workflows as Tenure has.
import { fileURLToPath } from 'node:url';
import { DefaultLogger, NativeConnection, Runtime, Worker } from '@temporalio/worker';
import express from 'express';
import pg from 'pg';
import { listen } from './listen.js';

Runtime.install({ logger: new DefaultLogger('ERROR'), shutdownSignals: [] });
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 20 });
const worker = await Worker.create({
  connection: await NativeConnection.connect({ address: process.env.TEMPORAL_ADDRESS }),
  taskQueue: 'bare',
  workflowsPath: fileURLToPath(new URL('bare-workflow.js', import.meta.url)),
  maxCachedWorkflows: 300,
  activities: {
    async wake(due) {
      const values = [new Date(due), new Date()];
      await pool.query({ name: 'wake', text: 'INSERT INTO woken VALUES ($1, $2)', values });
    },
  },
});
listen(express());
await worker.run();
