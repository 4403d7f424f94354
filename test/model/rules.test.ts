import { openRules } from './rules-driver.js';
import { testSeeds } from './seeds.js';

testSeeds(openRules, {
  steps: Number(process.env.MODEL_STEPS ?? 880),
  stepsPerSeed: 40,
  shorten: true,
  lacks: ['seat', 'unseat', 'mistake: leave'],
});
