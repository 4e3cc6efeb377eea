import { useState, type ReactElement, type ReactNode } from 'react';
import { pathToCsv, pathToMatrix } from '../../engine/export/path.ts';
import { problemToJson } from '../../engine/export/problem.ts';
import { trajectoryToCsv, trajectoryToRos } from '../../engine/export/trajectory.ts';
import { useDocument } from '../../store/document/document.ts';
import { parcelOf, useFiles } from '../../store/files/state.ts';
import { client, useRun, type RunState } from '../../store/run/actions.ts';
import { atlasPly, capturePng } from '../../store/view/actions.ts';
import { runJob } from '../../worker/compare/pool.ts';
import { Icon } from '../controls/Icon.tsx';
import { showDialog } from '../layout.ts';
import { download, finalResult } from './files.ts';

interface Format {
  readonly name: string;
  readonly help: string;
  readonly ending: string;
  /** False for a problem that it can never be made of. It is then not offered. */
  suits?(run: RunState): boolean;
  /** Why it cannot be made at present. */
  lacks?(run: RunState): string | false;
  make(): Promise<string | Blob | null> | string;
}

const lacksPath = ({ path, result }: RunState): string | false =>
  !path && !result?.path && 'There is no path yet.';

const namesFiles = (): boolean => useFiles.getState().named;

/** The text as typed, unless the panel's choices must be written in. A refused text is saved as it is. */
function problemText(): string {
  const { text, planner, settings } = useDocument.getState().present.setup;
  const { problem, error } = useRun.getState();
  const choices = { ...(planner && { name: planner }), ...settings };
  if (error || !problem || Object.keys(choices).length === 0) return text;
  return problemToJson({ ...problem.file, planner: { ...problem.file.planner, ...choices } });
}

const isTimed = ({ problem }: RunState): boolean => problem?.file.timing !== undefined;
const lacksTrajectory = ({ result }: RunState): string | false =>
  !result?.trajectory && 'There is no timed motion yet.';

const FORMATS: readonly Format[] = [
  {
    name: 'Trajectory as CSV',
    help: 'Times, positions, velocities and accelerations.',
    ending: '-trajectory.csv',
    suits: isTimed,
    lacks: lacksTrajectory,
    make: async () => trajectoryToCsv(await finalResult()),
  },
  {
    name: 'Trajectory for ROS 2',
    help: 'A JointTrajectory, as ros2 topic pub takes it.',
    ending: '-trajectory.yaml',
    suits: isTimed,
    lacks: lacksTrajectory,
    make: async () => trajectoryToRos(await finalResult()),
  },
  {
    name: 'Path as CSV',
    help: 'A row per waypoint, for spreadsheets.',
    ending: '-path.csv',
    lacks: lacksPath,
    make: async () => pathToCsv(await finalResult()),
  },
  {
    name: 'Path as OMPL matrix',
    help: 'Plain numbers, as printAsMatrix writes them.',
    ending: '-path.txt',
    lacks: lacksPath,
    make: async () => pathToMatrix(await finalResult()),
  },
  {
    name: 'Feedback gains as JSON',
    help: 'A time-varying LQR that keeps a robot on the motion.',
    ending: '-gains.json',
    suits: ({ problem }) => problem?.family === 'dynamic',
    lacks: lacksPath,
    make: () => finalResult().then(() => client.ask({ topic: 'gains' })),
  },
  {
    name: 'Problem with its files',
    help: 'One zip, for this page or the command line.',
    ending: '.zip',
    suits: namesFiles,
    async make() {
      const files = parcelOf(useDocument.getState().present.setup.files);
      return new Blob([await runJob({ kind: 'zip', text: problemText(), files })]);
    },
  },
  {
    name: 'Problem as JSON',
    help: 'With the planner and parameters you chose.',
    ending: '.json',
    make: problemText,
  },
  {
    name: 'Problem as C++',
    help: 'A program for OMPL, with the exact Jacobian.',
    ending: '.cpp',
    suits: ({ problem }) =>
      problem?.family === 'geometric' && problem.dimension > 0 && !problem.hasBodies && !namesFiles(),
    make: () => runJob({ kind: 'ompl', text: useRun.getState().text ?? '' }),
  },
  {
    name: 'Atlas as PLY',
    help: 'The charts shown, as a polygon mesh.',
    ending: '-atlas.ply',
    suits: ({ problem, stats }) =>
      Boolean(stats?.charts) || (problem?.file.kind ?? 'equations') === 'equations',
    lacks: ({ counts }) => !counts.charts && 'This run shows no charts.',
    make: atlasPly,
  },
  { name: 'View as PNG', help: 'The scene as it is now.', ending: '.png', make: capturePng },
];

function Row({ format, onFailure }: { format: Format; onFailure: (message: string) => void }): ReactNode {
  const suits = useRun((run) => format.suits?.(run) ?? true);
  const lack = useRun((run) => format.lacks?.(run) ?? false);
  const save = async (): Promise<void> => {
    onFailure('');
    const content = await format.make();
    if (content === null) throw new Error('there is nothing to export at present.');
    download(format.ending, content);
  };
  if (!suits) return null;
  return (
    <li className="row wrap">
      <button
        disabled={lack !== false}
        onClick={() => save().catch((error: Error) => onFailure(`${format.name}: ${error.message}`))}
      >
        <Icon name="download" />
        {format.name}
      </button>
      <span className="hint">{lack || format.help}</span>
    </li>
  );
}

export default function Exports(): ReactElement {
  const [failure, setFailure] = useState('');
  return (
    <>
      <ul className="formats stack">
        {FORMATS.map((format) => (
          <Row key={format.name} format={format} onFailure={setFailure} />
        ))}
        <li className="row wrap">
          <button onClick={() => showDialog('figure')}>Figure or video…</button>
          <span className="hint">At a size of your choice, for slides.</span>
        </li>
      </ul>
      {failure && (
        <p className="fault" role="alert">
          {failure}
        </p>
      )}
    </>
  );
}
