import { jsonDocuments, mentionsPath } from '../engine/export/read-path.ts';
import { verify, type Verdict } from '../engine/index.ts';
import { InputError } from '../engine/input/error.ts';
import { decodeText } from '../engine/input/text.ts';
import { OWN_SETTINGS } from '../engine/verdict/verdict.ts';
import { EXIT, type Command } from './command.ts';
import { Output, readInput, readProblemInput } from './files.ts';
import { SET_FLAG } from './flags.ts';
import { openProblem } from './open.ts';

function sentence(verdict: Verdict): string {
  if (!verdict.valid) return `invalid at waypoint ${verdict.waypoint}: ${verdict.reason}`;
  const { length, duration, caveat, allowance } = verdict;
  const timed = duration === undefined ? '' : ` in ${Number(duration.toPrecision(6))} s`;
  const valid = `valid: length ${Number(length.toPrecision(6))}${timed}`;
  if (!caveat) return valid;
  return allowance === OWN_SETTINGS
    ? `${valid}, but only with ${allowance}. With the problem's, ${caveat}`
    : `${valid}, but only when allowing for ${allowance}. Otherwise, ${caveat}`;
}

/** Two files are read, so a message must say which it is about. */
async function about<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError([], `${file}: ${error.message}`) : error;
  }
}

/** Among several results, a run without a path is a finding, not a fault of the file. */
function lacksPath(line: string): boolean {
  return (
    /^\s*\{/.test(line) &&
    /"status":\s*"(?!solved")/.test(line) &&
    !mentionsPath(line) &&
    !/\}\s*\n\s*\{/.test(line)
  );
}

export const VERIFY: Command = {
  name: 'verify',
  operands: ['PROBLEM', 'RESULT'],
  summary: 'Check a path against a problem, whoever planned it',
  flags: { set: SET_FLAG, strict: { help: "allow for neither a result's own settings nor rounded numbers" } },
  details: () =>
    [
      "RESULT is what plan printed, a JSON list of waypoints, CSV or OMPL's matrix; - reads standard input.",
      'Steps may be up to 2·delta long. For a coarser path, raise it with --set delta=X.',
      'Waypoints count from 0. Exit status: 0 all valid, 1 some path is invalid or absent, 2 bad input.',
    ].join('\n'),
  async run(args) {
    const [problemName, resultName] = args.positionals;
    const options = { ...args.settings(), strict: args.has('strict') };
    const [problemBytes, resultBytes] = [await readProblemInput(problemName), await readInput(resultName)];
    const problem = await about(problemName, () => openProblem(problemBytes, problemName));
    const verdicts = await about(resultName, () =>
      jsonDocuments(decodeText(resultBytes)).map((text) =>
        lacksPath(text) ? null : verify(problem, text, options),
      ),
    );
    for (const note of new Set(verdicts.flatMap((verdict) => verdict?.notes ?? [])))
      console.error(`Note: ${note}`);
    const lines = verdicts.map((verdict) =>
      verdict ? sentence(verdict) : 'no path: the run did not solve the problem',
    );
    await new Output().write(`${lines.join('\n')}\n`);
    return verdicts.every((verdict) => verdict?.valid) ? EXIT.success : EXIT.noPath;
  },
};
