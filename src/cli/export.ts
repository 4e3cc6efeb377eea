import { gainsToJson } from '../engine/export/gains.ts';
import { problemToOmpl } from '../engine/export/ompl.ts';
import { pathToCsv, pathToMatrix } from '../engine/export/path.ts';
import type { PathFile } from '../engine/export/path-file.ts';
import { problemToJson } from '../engine/export/problem.ts';
import { jsonDocuments, readPath } from '../engine/export/read-path.ts';
import { trajectoryToCsv, trajectoryToRos } from '../engine/export/trajectory.ts';
import { isZip } from '../engine/files/file-store.ts';
import { InputError } from '../engine/input/error.ts';
import { quoted, suggestion } from '../engine/input/suggest.ts';
import { decodeText } from '../engine/input/text.ts';
import type { Problem } from '../engine/problem/problem.ts';
import { EXIT, type Command } from './command.ts';
import { Output, readProblemInput } from './files.ts';
import { columns, OUT_FLAG } from './flags.ts';
import { openProblem } from './open.ts';

interface Format {
  readonly help: string;
  write(problem: Problem, text: string): string;
}

function pathFormat(
  help: string,
  write: (motion: PathFile & { variables: string[] }, problem: Problem) => string,
): Format {
  return {
    help,
    write(problem, text) {
      const variables = problem.variables.map(({ name }) => name);
      if (/"path"\s*:/i.test(text)) return write({ ...readPath(text, variables), variables }, problem);
      throw new InputError([], 'This file holds no path. Give a solved result of "atlas-planner plan".');
    },
  };
}

const FORMATS = new Map<string, Format>([
  [
    'ompl',
    { help: 'the problem as a C++ program for OMPL, with its analytic Jacobian', write: problemToOmpl },
  ],
  ['json', { help: 'the problem as clean JSON', write: (problem) => problemToJson(problem.file) }],
  [
    'csv',
    pathFormat('a result as CSV: its trajectory with times if it has one, or else its path', (motion) =>
      motion.trajectory ? trajectoryToCsv(motion) : pathToCsv(motion),
    ),
  ],
  ['waypoints', pathFormat("a result's path as CSV, even if it has a trajectory", pathToCsv)],
  ['matrix', pathFormat("a result's path as OMPL's plain matrix", pathToMatrix)],
  ['ros2', pathFormat("a result's trajectory as a ROS 2 JointTrajectory in YAML", trajectoryToRos)],
  [
    'gains',
    pathFormat("time-varying LQR gains that track a result's motion, for dynamics", (motion, problem) =>
      gainsToJson(problem, motion),
    ),
  ],
]);

export const EXPORT: Command = {
  name: 'export',
  operands: ['FILE'],
  summary: "Write a problem, or a result's path, in another format",
  flags: { format: { value: [...FORMATS.keys()].join('|'), help: 'default: json' }, out: OUT_FLAG },
  details: () => `Formats:\n${columns([...FORMATS].map(([name, { help }]) => [name, help]))}`,
  async run(args) {
    const name = args.text('format') ?? 'json';
    const format = FORMATS.get(name.toLowerCase());
    if (!format) {
      throw new InputError(
        ['--format'],
        `there is no format ${quoted(name)}. ${suggestion(name, [...FORMATS.keys()])}`,
      );
    }
    const output = new Output(args.text('out'));
    const [file] = args.positionals;
    const bytes = await readProblemInput(file);
    const [text = '', ...others] = isZip(bytes) ? [] : jsonDocuments(decodeText(bytes));
    if (others.length)
      throw new InputError([], `This file holds ${others.length + 1} results. Give one line of it.`);
    const problem = await openProblem(isZip(bytes) ? bytes : text, file, args.text('out'));
    await output.write(format.write(problem, text));
    return EXIT.success;
  },
};
