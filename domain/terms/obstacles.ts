import { Refusal } from '../refusal.js';
import type { Obstacle } from './renewal.js';

export const OBSTACLES: Record<Obstacle, string> = {
  not_approved:
    'The plan needs approval, which this member has not had. Approve their application, or refund them.',
  held_for_life: 'The member already holds this track for life.',
  season_over: 'This season is over.',
  season_already_held: 'The member already holds the whole of this season.',
};

export function refuseObstacle(obstacle: Obstacle): Refusal {
  return new Refusal('against-rules', obstacle, OBSTACLES[obstacle]);
}
