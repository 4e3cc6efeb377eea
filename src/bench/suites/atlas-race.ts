import { summarise } from '../../engine/export/summary.ts';
import type { Suite } from '../suite.ts';
import { figure, table } from '../table.ts';

const PROBLEMS = ['torus-passage', 'mobius', 'sphere-bands', 'planar-arm'];
/** Whichever is faster stands for OMPL. The second keeps the states of an extension that was blocked. */
const PEERS = ['RRTConnect', 'RRTConnectIntermediate'];
const PEER_SEEDS = 11;

export default {
  summary: "atlas-rrt against OMPL's RRTConnect on its atlas state space",
  async run(bench) {
    const { problems = PROBLEMS, seeds = 41, timeLimit = 2 } = bench.given;
    const rows: (string | number)[][] = [];
    for (const problem of problems) {
      const [ours] = await bench.measure([{ problem, planner: 'atlas-rrt', seeds, timeLimit }]);
      const medians: number[] = [];
      for (const planner of PEERS) {
        const records = await bench.measureOmpl({
          problem,
          space: 'atlas',
          planner,
          seeds: Math.min(seeds, PEER_SEEDS),
          timeLimit,
        });
        if (!records)
          return 'OMPL is not installed. On Debian: apt-get install g++ libompl-dev libeigen3-dev';
        medians.push(summarise(records).time.median);
      }
      const ratio = Math.min(...medians, 1000 * timeLimit) / ours.time.median;
      rows.push([
        problem,
        ours.coldMs,
        ours.time.median,
        ...medians,
        `${medians.some(Number.isFinite) ? '' : 'over '}${figure(ratio)}×`,
      ]);
    }
    const headings = ['problem', 'cold ms', 'median ms', ...PEERS.map((peer) => `${peer} ms`), 'speed-up'];
    return `Medians of ${seeds} seeds, and of ${Math.min(seeds, PEER_SEEDS)} for OMPL, of at most ${timeLimit} s.\n\n${table(headings, rows)}`;
  },
} satisfies Suite;
