import { Worker, type NativeConnection, type WorkerOptions } from '@temporalio/worker';
import { activityTime, type Dependencies } from '../activities/dependencies.js';
import { createActivities } from '../activities/index.js';
import { REQUESTS_TO_AN_ENDPOINT } from '../domain/webhooks/events.js';
import { recordHooks } from '../ledger/groups/hooks.js';
import { recordMailer } from '../ledger/messages/mail-gate.js';
import { Ledger } from '../ledger/records/ledger.js';
import { MAX_ENDPOINTS } from '../ledger/webhooks/endpoints.js';
import type { Database } from '../prisma/database.js';
import { QUEUES } from '../workflows/scheduling/queues.js';
import type { NoticeSender } from './greetings.js';
import { heartbeats } from './heartbeats.js';

export interface WorkersOptions extends Omit<Dependencies, 'ledger'> {
  database: Database;
  connection: NativeConnection;
  namespace: string;
  bundlePath: string;
}

export interface Workers {
  notices: NoticeSender;
  isRunning(): boolean;
  /** Settles when the workers have stopped, and rejects if one of them failed. */
  finished: Promise<unknown>;
  /** Lets the tasks that are under way finish. */
  stop(): Promise<void>;
}

/** One worker for each task queue, over one connection. */
export async function startWorkers(options: WorkersOptions): Promise<Workers> {
  const { database, connection, namespace, bundlePath, ...dependencies } = options;
  const { mailer } = options;
  await new Ledger(database).write('worker', async (change) => {
    await recordHooks(change, options.hooks ?? {});
    await recordMailer(change, mailer);
  });
  const activities = createActivities({
    ...dependencies,
    ledger: new Ledger(database, activityTime),
  });
  const workflowBundle = { codePath: bundlePath };
  // Enough to fill a request, and no more than the rate limit can let through soon.
  const senders = mailer
    ? Math.min(
        Math.ceil(mailer.perSecond * 2) * mailer.mostInRequest,
        Math.max(mailer.mostInRequest, 8),
      )
    : 8;
  const queues: WorkerOptions[] = [
    // The cap on cached workflows keeps memory level however many terms are asleep.
    {
      taskQueue: QUEUES.terms,
      workflowBundle,
      maxCachedWorkflows: 300,
      maxConcurrentActivityTaskExecutions: 6,
      // Few, since a payment shares this process's one thread with them.
      maxConcurrentLocalActivityExecutions: 6,
      // Hardly more: a timer is late by as long as the task that set it waited for its activity.
      maxConcurrentWorkflowTaskExecutions: 8,
    },
    {
      taskQueue: QUEUES.urgent,
      workflowBundle,
      maxCachedWorkflows: 100,
      maxConcurrentActivityTaskExecutions: 8,
    },
    { taskQueue: QUEUES.mail, maxConcurrentActivityTaskExecutions: senders },
    { taskQueue: QUEUES.notices, maxConcurrentActivityTaskExecutions: senders },
    { taskQueue: QUEUES.signIn, maxConcurrentActivityTaskExecutions: Math.min(senders, 8) },
    { taskQueue: QUEUES.announcements, maxConcurrentActivityTaskExecutions: 1 },
    { taskQueue: QUEUES.imports, maxConcurrentActivityTaskExecutions: 1 },
    // Many, since a hook or a receiver that hangs keeps its slot and uses nothing else.
    { taskQueue: QUEUES.hooks, maxConcurrentActivityTaskExecutions: 200 },
    {
      taskQueue: QUEUES.webhooks,
      maxConcurrentActivityTaskExecutions: (MAX_ENDPOINTS + 1) * REQUESTS_TO_AN_ENDPOINT,
    },
  ];
  const workers = await Promise.all(
    queues.map((queue) =>
      Worker.create({
        ...queue,
        connection,
        namespace,
        activities,
        interceptors: { activity: [heartbeats] },
        shutdownGraceTime: '20 seconds',
      }),
    ),
  );
  const runs = workers.map((worker) => worker.run());
  const running = (worker: Worker): boolean => worker.getState() === 'RUNNING';
  return {
    notices: { send: (id) => activities.sendNotice(id), atOnce: senders },
    isRunning: () => workers.every(running),
    finished: Promise.all(runs),
    stop: async () => {
      for (const worker of workers.filter(running)) worker.shutdown();
      await Promise.allSettled(runs);
    },
  };
}
