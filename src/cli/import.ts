import { existsSync } from 'node:fs';
import { joinPath } from '../engine/files/paths.ts';
import { InputError } from '../engine/input/error.ts';
import { quoted } from '../engine/input/suggest.ts';
import { EXIT, type Command } from './command.ts';
import { Output } from './files.ts';
import { OUT_FLAG, type Arguments } from './flags.ts';
import { inputStore, pathFrom } from './open.ts';

/** ROS's `name:=value` will do too. */
function pairsOf(args: Arguments, flag: string): [string, string][] {
  return args.all(flag).map((pair) => {
    const match = /^([^=]+?):?=(.*)$/s.exec(pair);
    if (!match) throw new InputError([`--${flag}`], `needs NAME=VALUE, got ${quoted(pair)}.`);
    return [match[1], match[2]];
  });
}

function existing(name: string): string {
  // A file within a zip is looked for later.
  if (existsSync(name.replace(/(?<=\.zip)[/\\].*/i, ''))) return joinPath('', name);
  throw new InputError([], `There is no file or folder "${name}".`);
}

export const IMPORT: Command = {
  name: 'import',
  operands: ['ROBOT'],
  summary: 'Write a problem for a robot, which plans as it stands',
  flags: {
    srdf: { value: 'FILE', help: "default: one nearby with the robot's name" },
    arg: { value: 'NAME=VALUE', help: 'an argument of xacro; may be repeated' },
    package: { value: 'NAME=FOLDER', help: 'where a package is, if it is not found; may be repeated' },
    out: OUT_FLAG,
  },
  details: () =>
    [
      'ROBOT is a URDF, xacro or MJCF file, or a folder or zip that holds one.',
      'With --out, paths are relative to that file. On standard output they are absolute.',
    ].join('\n'),
  async run(args) {
    const [out, srdf] = [args.text('out'), args.text('srdf')];
    const output = new Output(out);
    const { importRobot } = await import('../engine/run/import-robot.ts');
    const { text, notes } = await importRobot(inputStore(), existing(args.positionals[0]), {
      at: out && out !== '-' ? joinPath('', out) : 'problem.json',
      spell: (path) => pathFrom(out, path),
      srdf: srdf && existing(srdf),
      args: Object.fromEntries(pairsOf(args, 'arg')),
      packages: Object.fromEntries(
        pairsOf(args, 'package').map(([name, folder]) => [name, existing(folder)]),
      ),
    });
    for (const note of notes) console.error(`Note: ${note}`);
    await output.write(text);
    return EXIT.success;
  },
};
