import type { Command } from 'commander';

export const addFileCommands: (tenure: Command) => void = () => undefined;
