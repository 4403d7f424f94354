import { Argument, Option, type Command } from 'commander';
import type { ExportFlags, ExportKind } from './commands/export.js';
import type { ImportFlags } from './commands/import.js';
import type { ImportsFlags } from './commands/imports.js';
import type { StatementFlags } from './commands/statement.js';
import { run } from './run.js';

export function addFileCommands(tenure: Command): void {
  tenure
    .command('import <file>')
    .description(
      'import members and terms from a CSV, TSV, xlsx or ods file, or with - from a pipe',
    )
    .option('--dry-run', 'show how the file is read and what would change, and change nothing')
    .option('--plan <plan>', 'for rows that name no plan')
    .option('--chapter <chapter>', 'for rows that name no chapter')
    .option('--last-day <day>', 'for rows that have no end date')
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2027').choices(['dmy', 'mdy']))
    .addOption(
      new Option('--date-cells <how>', 'whether a spreadsheet swapped day and month').choices([
        'swapped',
        'as-shown',
      ]),
    )
    .option('--members-only', 'take people and their details, and no terms')
    .option('--keep-columns', 'keep each column that is not read as a new field')
    .option('--mapping <file>', 'a YAML file that names columns, plans, chapters and statuses')
    .option('--encoding <name>', 'such as windows-1250')
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--refused <file>', 'where to write refused rows (default: beside the file)')
    .action((file: string, flags: ImportFlags) =>
      run(async (context) =>
        (await import('./commands/import.js')).importFile(context, file, flags),
      ),
    );

  tenure
    .command('imports [id]')
    .description('list recent imports, or show one and how far its workflows are')
    .option('--watch', 'follow it until every workflow has started')
    .option('--refused <file>', 'write its refused rows')
    .action((id: string | undefined, flags: ImportsFlags) =>
      run(async (context) =>
        (await import('./commands/imports.js')).showImports(context, id, flags),
      ),
    );

  tenure
    .command('statement <file>')
    .description("record a bank statement: camt.053, OFX or the bank's CSV, or with - from a pipe")
    .option('--dry-run', 'show what would be matched, and change nothing')
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2027').choices(['dmy', 'mdy']))
    .option(
      '--columns <headers>',
      'for a CSV file that is not understood, like "date=Day;in=Credit;text=Memo"',
    )
    .option('--encoding <name>', 'such as windows-1250')
    .action((file: string, flags: StatementFlags) =>
      run(async (context) =>
        (await import('./commands/statement.js')).recordStatement(context, file, flags),
      ),
    );

  tenure
    .command('export')
    .description('print members, terms or payments as CSV')
    .addArgument(
      new Argument('[what]').choices(['members', 'terms', 'payments']).default('members'),
    )
    .option('-o, --output <file>', 'write to a file')
    .option('--member <member>', 'an id or an email')
    .option('--plan <code>', 'terms of this plan')
    .option('--chapter <code>', 'terms of this chapter, or none')
    .option('--state <state>', 'terms in this state')
    .option('--source <source>', 'terms from this source')
    .option('--current', 'terms that give access now')
    .option('--on <day>', 'terms that gave access on this day')
    .option('--from <day>', 'paid on or after this day')
    .option('--to <day>', 'paid on or before this day')
    .action((what: ExportKind, flags: ExportFlags) =>
      run(async (context) =>
        (await import('./commands/export.js')).exportFile(context, what, flags),
      ),
    );
}
