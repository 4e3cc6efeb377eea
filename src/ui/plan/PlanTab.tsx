import { lazy, useMemo, type ReactElement, type ReactNode } from 'react';
import { openDocument, tune, useDocument } from '../../store/document/document.ts';
import { useRun } from '../../store/run/actions.ts';
import { listDrafts } from '../../store/saved/drafts.ts';
import type { PlannerInfo, ProblemInfo } from '../../worker/protocol.ts';
import { NumberField, Select } from '../controls/Fields.tsx';
import { IconButton } from '../controls/Icon.tsx';
import { OnDemand } from '../controls/OnDemand.tsx';
import { Section } from '../controls/Section.tsx';
import { formatNumber, plural } from '../format.ts';
import { useChosenPlanner } from './chosenPlanner.ts';
import { Parameters } from './Parameters.tsx';

const PoseSection = lazy(() => import('../robot/PoseSection.tsx'));
const RobotNotes = lazy(() => import('../robot/RobotNotes.tsx'));
const ConnectivityGraph = lazy(() => import('../rigid/ConnectivityGraph.tsx'));

function LatestDraft(): ReactNode {
  const galleryId = useDocument(({ present }) => present.galleryId);
  const draft = useMemo(() => galleryId && listDrafts().at(0), [galleryId]);
  if (!draft) return null;
  return (
    <p>
      <button className="link" onClick={() => openDocument(draft.setup, { id: draft.id, edited: true })}>
        Back to your work: {draft.name}
      </button>
    </p>
  );
}

function About({ problem }: { problem: ProblemInfo }): ReactElement {
  const { description, variables, dimension, notes } = problem;
  return (
    <section className="about">
      {description && <p>{description}</p>}
      <p className="hint">
        {plural(variables.length, 'variable')}, manifold of dimension {dimension}
      </p>
      {problem.file.robot ? (
        <OnDemand fallback={null}>
          <RobotNotes problem={problem} />
        </OnDemand>
      ) : (
        notes.map((note) => (
          <p className="note" key={note}>
            {note}
          </p>
        ))
      )}
      <LatestDraft />
    </section>
  );
}

function Limits({ planner }: { planner: PlannerInfo }): ReactElement {
  const { seed, timeLimit, iterations } = useDocument(({ present }) => present.setup);
  return (
    <Section title="Seed and limits">
      <div className="row ends">
        <NumberField label="Seed" value={seed} onChange={(value) => tune({ seed: value }, 'seed')} />
        <IconButton icon="shuffle" label="Next seed" onClick={() => tune({ seed: Math.floor(seed) + 1 })} />
        <NumberField
          label="Time limit (s)"
          value={timeLimit}
          onChange={(value) => tune({ timeLimit: value }, 'time')}
        />
        <NumberField
          label="Iteration limit"
          value={iterations ?? NaN}
          placeholder={String(planner.anytimeIterations ?? 'none')}
          onChange={(value) => tune({ iterations: value }, 'iterations')}
          onClear={() => tune({ iterations: undefined }, 'iterations')}
        />
      </div>
    </Section>
  );
}

/** Under the names that they have in an exported result. */
function Statistics(): ReactNode {
  const stats = useRun(({ result }) => result?.stats);
  return (
    <details className="section">
      <summary>All figures of this run</summary>
      <table>
        <tbody>
          {Object.entries(stats ?? {}).map(([name, value]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{formatNumber(Number(value))}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}

export function PlanTab(): ReactNode {
  const problem = useRun((run) => run.problem);
  const planner = useChosenPlanner();
  if (!problem || !planner)
    return <p className="hint">The planner’s controls appear once a problem is open.</p>;
  const options = problem.planners.map(({ name, title }) => ({ value: name, label: title }));
  return (
    <>
      <About problem={problem} />
      {problem.file.kind === 'mechanism' && (
        <OnDemand>
          <PoseSection />
        </OnDemand>
      )}
      {problem.family === 'rigid' && (
        <OnDemand>
          <ConnectivityGraph />
        </OnDemand>
      )}
      <section className="section field">
        <div className="row">
          <h3 className="planner-title">Planner</h3>
          <Select
            label="Planner"
            value={planner.name}
            options={options}
            onChange={(name) => tune({ planner: name, iterations: undefined })}
          />
        </div>
        <p className="hint">{planner.summary}</p>
      </section>
      <Parameters planner={planner} others={problem.planners} />
      <Limits planner={planner} />
      <Statistics />
    </>
  );
}
