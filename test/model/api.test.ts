import { openApi } from './api-driver.js';
import { testSeeds } from './seeds.js';

testSeeds(openApi, {
  steps: Number(process.env.MODEL_STEPS ?? 60),
  stepsPerSeed: 30,
  shorten: false,
});
