import { workflowIdOf } from '../../domain/timeline/schedule.js';
import type { Topic } from './outbox.js';

/** The workflow that looks after each subject of a topic. */
export const WORKFLOW_IDS: Record<Topic, (subjectId: string) => string> = {
  term: workflowIdOf,
  message: (id) => `message/${id}`,
  'sign-in': (id) => `sign-in/${id}`,
  'stripe-event': (id) => `stripe-event/${id}`,
  import: (id) => `import/${id}`,
  config: () => 'config',
  announcement: (id) => `announcement/${id}`,
  application: (id) => `application/${id}`,
  statement: (id) => `statement/${id}`,
  'member-groups': (id) => `groups/member/${id}`,
  'crowd-groups': (set) => `groups/${set}`,
  webhook: (id) => `webhook/${id}`,
};
