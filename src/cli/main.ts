#!/usr/bin/env node
import { InputError } from '../engine/input/error.ts';
import { quoted, suggestion } from '../engine/input/suggest.ts';
import { VERSION } from '../engine/version.ts';
import { MemoryError } from '../engine/wasm/memory.ts';
import { needsRestart, restart } from './address-space.ts';
import { EXIT, type Command } from './command.ts';
import { EXPORT } from './export.ts';
import { Arguments, columns, describeFlags } from './flags.ts';
import { IMPORT } from './import.ts';
import { PLAN } from './plan.ts';
import { SERVE } from './serve.ts';
import { VERIFY } from './verify.ts';

const COMMANDS = [PLAN, VERIFY, IMPORT, EXPORT, SERVE];

function usage({ name, operands }: Command): string {
  return ['atlas-planner', name, ...operands].join(' ');
}

function help(command: Command | undefined): string {
  if (command) {
    const parts = [`${usage(command)} [flags]`, `${command.summary}.`, describeFlags(command.flags)];
    return [...parts, command.details?.() ?? ''].join('\n\n').trimEnd();
  }
  return [
    'Atlas Planner: motion planning on constraint manifolds.',
    columns([
      ...COMMANDS.map((each) => [usage(each), each.summary] as const),
      ['atlas-planner COMMAND --help', "List a command's flags; for plan, also the planners and the gallery"],
      ['atlas-planner --version', ''],
    ]),
    'Try: atlas-planner plan torus-passage',
  ].join('\n\n');
}

async function main(argv: string[]): Promise<number> {
  const wantsHelp = argv[0] === 'help' || argv.includes('--help') || argv.includes('-h');
  const name = argv[0] === 'help' ? argv[1] : argv[0];
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (wantsHelp || argv.includes('--version') || argv[0] === '-v') {
    console.log(wantsHelp ? help(command) : VERSION);
    return EXIT.success;
  }
  if (name === undefined) throw new InputError([], help(undefined));
  if (!command) {
    const names = COMMANDS.map((candidate) => candidate.name);
    throw new InputError([], `There is no command ${quoted(name)}. ${suggestion(name, names)}`);
  }
  const args = new Arguments(argv.slice(1), command.flags);
  const { operands } = command;
  const { positionals } = args;
  if (positionals.length === operands.length) return command.run(args);
  const fault =
    positionals.length < operands.length
      ? `${operands[positionals.length]} is missing`
      : `${quoted(positionals[operands.length])} is one argument too many`;
  throw new InputError([], `${fault}. Usage: ${usage(command)} [flags]`);
}

// A failed write reaches the code that made it. Without a listener it would also end the process.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  process.exitCode = await (needsRestart() ? restart() : main(process.argv.slice(2)));
} catch (error) {
  const isBadInput = error instanceof InputError || error instanceof MemoryError;
  console.error(isBadInput ? error.message : error);
  process.exitCode = isBadInput ? EXIT.badInput : EXIT.defect;
}
