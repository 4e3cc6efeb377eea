import { jsonDocuments } from '../engine/export/read-path.ts';
import { load, verify, type Verdict } from '../engine/index.ts';
import { InputError } from '../engine/input/error.ts';
import { decodeText } from '../engine/input/text.ts';
import { EXIT, type Command } from './command.ts';
import { Output, readInput, readProblemInput } from './files.ts';
import { SET_FLAG } from './flags.ts';

function sentence(verdict: Verdict): string {
  if (!verdict.valid) return `invalid at waypoint ${verdict.waypoint}: ${verdict.reason}`;
  const caveat =
    verdict.caveat && `, but only with the result's own settings. With the problem's, ${verdict.caveat}`;
  return `valid: length ${Number(verdict.length.toPrecision(6))}${caveat ?? ''}`;
}

/** Two files are read, so a message must say which it is about. */
function about<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError([], `${file}: ${error.message}`) : error;
  }
}

/** Among several results, a run without a path is a finding, not a fault of the file. */
function lacksPath(line: string): boolean {
  return /"status":\s*"(?!solved")/.test(line) && !/"path":\s*\[\s*\[/.test(line);
}

export const VERIFY: Command = {
  name: 'verify',
  operands: ['PROBLEM', 'RESULT'],
  summary: 'Check a path against a problem, whoever planned it',
  flags: { set: SET_FLAG },
  details: () =>
    [
      "RESULT is what plan printed, a JSON list of waypoints, CSV or OMPL's matrix; - reads standard input.",
      'Steps may be up to 2·delta long. For a coarser path, raise it with --set delta=X.',
      'Waypoints count from 0. Exit status: 0 all valid, 1 some path is invalid or absent, 2 bad input.',
    ].join('\n'),
  async run(args) {
    const [problemName, resultName] = args.positionals;
    const settings = args.settings();
    const [problemBytes, resultBytes] = [await readProblemInput(problemName), await readInput(resultName)];
    const problem = about(problemName, () => load(problemBytes));
    const lines = about(resultName, () =>
      jsonDocuments(decodeText(resultBytes)).map((text) =>
        lacksPath(text)
          ? 'no path: the run did not solve the problem'
          : sentence(verify(problem, text, settings)),
      ),
    );
    await new Output().write(`${lines.join('\n')}\n`);
    return lines.every((line) => line.startsWith('valid')) ? EXIT.success : EXIT.noPath;
  },
};
