// On a fresh clone jest knows no times and starts the largest files first. A long one that starts
// last would leave the other workers idle.
import Sequencer from '@jest/test-sequencer';

const LONG = /any-order|every-endpoint|browser\/|faults\/|upgrade\.test|model\/|commands|live\//;

export default class LongFirst extends Sequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    return sorted.sort((a, b) => Number(LONG.test(b.path)) - Number(LONG.test(a.path)));
  }
}
