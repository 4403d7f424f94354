import type { Dependencies } from './dependencies.js';
import { importActivities } from './imports.js';
import { mailActivities } from './mail.js';
import { stripeActivities } from './stripe.js';
import { termActivities } from './terms.js';

export function createActivities(dependencies: Dependencies): object {
  return {
    ...termActivities(dependencies),
    ...importActivities(dependencies),
    ...mailActivities(dependencies),
    ...stripeActivities(dependencies),
  };
}
