// Run with a checkout and its command's file, this prints the commands in place of running one.
// `--help` would not do, since it leaves out the choices of an argument.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** "tenure export --plan <>", "tenure export argument 1 = terms" and so on. */
export function offersOf(command) {
  const withChoices = (name, { argChoices = [] }) => [
    name,
    ...argChoices.map((value) => `${name} = ${value}`),
  ];
  const taken = command.registeredArguments;
  // Each count that it accepts, so that a new required argument or flag takes a name away.
  const counts = [...Array(taken.length + 1).keys()].slice(
    taken.filter(({ required }) => required).length,
  );
  const needs = command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long);
  const offers = [
    ...counts.map((count) => [`with ${count} arguments`, ...needs].join(' and ')),
    ...taken.flatMap((argument, at) => withChoices(`argument ${at + 1}`, argument)),
    ...command.options.flatMap((option) =>
      [option.short, option.long]
        .filter(Boolean)
        .flatMap((flag) => withChoices(option.required ? `${flag} <>` : flag, option)),
    ),
    ...command.commands.flatMap(offersOf),
  ];
  return [command.name(), ...command.aliases()].flatMap((name) =>
    offers.map((offer) => `${name} ${offer}`),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const file = resolve(...process.argv.slice(2));
  const { Command } = createRequire(file)('commander');
  Command.prototype.parse = Command.prototype.parseAsync = function print() {
    console.log(JSON.stringify(offersOf(this)));
  };
  await import(file);
}
