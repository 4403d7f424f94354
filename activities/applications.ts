import type { ApplicationSchedule } from '../domain/applications/application.js';
import { advanceApplication } from '../ledger/joining/advance-application.js';
import type { Dependencies } from './dependencies.js';

export interface ApplicationActivities {
  advanceApplication(applicationId: string): Promise<ApplicationSchedule>;
}

export function applicationActivities({ ledger }: Dependencies): ApplicationActivities {
  return {
    advanceApplication: (id) =>
      ledger.write('workflow', (change) => advanceApplication(change, id)),
  };
}
