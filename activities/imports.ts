import type { Dependencies } from './dependencies.js';

export const importActivities: (dependencies: Dependencies) => object = () => ({});
