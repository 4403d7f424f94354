import {
  continueAsNew,
  defineSignal,
  proxyActivities,
  setCurrentDetails,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type { MailActivities } from '../activities/mail.js';
import type { AnnouncementProgress } from '../domain/announcements/announcement.js';
import { QUEUES } from './scheduling/queues.js';
import { MAIL_WORK } from './scheduling/retries.js';
import { sleepUntil } from './scheduling/sleep-until.js';

const { sendAnnouncement } = proxyActivities<MailActivities>({
  ...MAIL_WORK,
  // It stands back for as long as other mail is waiting.
  startToCloseTimeout: '1 hour',
  taskQueue: QUEUES.announcements,
});

const changed = defineSignal('changed');

const LONGEST_PAUSE_MS = 600_000;

/** Waits for its time, then sends batch after batch until all have gone or staff stop it. */
export async function announcement(id: string): Promise<AnnouncementProgress> {
  let hasChanged: boolean;
  setHandler(changed, () => void (hasChanged = true), {
    description: 'It was stopped, or failed copies are to go again',
  });

  for (let sentBefore = 0, pause = 0; ;) {
    hasChanged = false;
    const progress = await sendAnnouncement(id);
    const { state, sent, recipients, next } = progress;
    setCurrentDetails(`It is **${state}**: ${sent} of ${recipients} have gone.`);
    if ((state === 'sent' || state === 'cancelled') && !hasChanged) return progress;

    // The longer that nothing gets through, the longer it waits.
    pause =
      sent > sentBefore || state === 'scheduled' ? 0 : Math.min(2 * pause + 1000, LONGEST_PAUSE_MS);
    sentBefore = sent;
    if (next) {
      const at = new Date(Math.max(Date.parse(next.at), Date.now() + pause)).toISOString();
      await sleepUntil({ ...next, at }, () => hasChanged);
    }
    if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof announcement>(id);
  }
}
