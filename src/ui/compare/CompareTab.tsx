import type { ReactElement } from 'react';
import { create } from 'zustand';
import { cancelComparison, startComparison, useCompare, type Contender } from '../../store/compare.ts';
import { useDocument } from '../../store/document/document.ts';
import { useRun } from '../../store/run/actions.ts';
import type { ParameterInfo, PlannerInfo, ProblemInfo } from '../../worker/protocol.ts';
import { Checkbox, Field, NumberField, SelectField } from '../controls/Fields.tsx';
import { formatCount } from '../format.ts';
import { useChosenPlanner } from '../plan/chosenPlanner.ts';
import './compare.css';
import { badValue, objection, suggestedValues, sweep } from './design.ts';
import { Results } from './Results.tsx';
import { SideBySide } from './SideBySide.tsx';

interface Choices {
  /** The key of the parameter to sweep, or empty to compare planners. */
  readonly swept: string;
  /** Null until the user types some. */
  readonly values: string | null;
  readonly picked: ReadonlyMap<string, boolean>;
  readonly seeds: number;
  readonly timeLimit: number;
}

/** Outlives the tab, as the results do. */
const useChoices = create<Choices>(() => ({
  swept: '',
  values: null,
  picked: new Map(),
  seeds: 20,
  timeLimit: 2,
}));

interface FormProps {
  problem: ProblemInfo;
  planner: PlannerInfo;
}

/** Until the user says otherwise, the planners of the same sort as the current one take part. */
function isPicked(picked: Choices['picked'], candidate: PlannerInfo, current: PlannerInfo): boolean {
  return picked.get(candidate.name) ?? !candidate.anytimeIterations === !current.anytimeIterations;
}

function PlannerChoice({ problem, planner }: FormProps): ReactElement {
  const picked = useChoices((choices) => choices.picked);
  return (
    <div className="contenders" role="group" aria-label="Planners to compare">
      {problem.planners.map((candidate) => (
        <Checkbox
          key={candidate.name}
          checked={isPicked(picked, candidate, planner)}
          onChange={(on) => useChoices.setState({ picked: new Map(picked).set(candidate.name, on) })}
        >
          {candidate.title}
        </Checkbox>
      ))}
    </div>
  );
}

function Progress(): ReactElement {
  const { done, total, running, failure } = useCompare();
  return (
    <>
      {total > 0 && (
        <div className="row">
          <progress className="grow" aria-label="Comparison progress" value={done} max={total} />
          <span className="hint">
            {formatCount(done)} of {formatCount(total)} runs
            {running || done === total ? '' : ', stopped early'}
          </span>
        </div>
      )}
      {failure && (
        <p className="fault" role="alert">
          {failure}
        </p>
      )}
    </>
  );
}

function Form({ problem, planner }: FormProps): ReactElement {
  const { swept, values, picked, seeds, timeLimit } = useChoices();
  const { settings, seed, iterations } = useDocument(({ present }) => present.setup);
  const text = useRun((run) => run.text ?? '');
  const running = useCompare((state) => state.running);
  const comparison = useCompare((state) => (state.done ? state.comparison : null));
  const parameter: ParameterInfo | undefined = planner.parameters.find(({ key }) => key === swept);
  const typed = values ?? (parameter ? suggestedValues(parameter) : '');
  const contenders: Contender[] = parameter
    ? sweep(planner.name, settings, parameter, typed)
    : problem.planners
        .filter((each) => isPicked(picked, each, planner))
        .map(({ name }) => ({ label: name, planner: name, settings }));
  const fault =
    objection(contenders, seeds, timeLimit) ?? (parameter ? badValue(contenders, parameter) : null);
  const start = (): void =>
    void startComparison({
      name: problem.name,
      text,
      contenders,
      firstSeed: seed,
      seeds,
      timeLimit,
      iterations,
    });
  const subjects = [
    { value: '', label: 'Planners' },
    ...planner.parameters.map(({ key, label }) => ({
      value: key,
      label: `${planner.title}, sweeping ${label}`,
    })),
  ];
  return (
    <div className="stack" data-own-undo>
      <SelectField
        label="What to compare"
        value={parameter?.key ?? ''}
        options={subjects}
        onChange={(key) => useChoices.setState({ swept: key, values: null })}
      />
      {parameter ? (
        <Field label="Values, between commas">
          <input
            type="text"
            value={typed}
            onChange={({ target }) => useChoices.setState({ values: target.value })}
          />
        </Field>
      ) : (
        <PlannerChoice problem={problem} planner={planner} />
      )}
      <div className="row ends">
        <NumberField
          label="Seeds"
          value={seeds}
          onChange={(value) => useChoices.setState({ seeds: value })}
        />
        <NumberField
          label="Seconds per run"
          value={timeLimit}
          onChange={(value) => useChoices.setState({ timeLimit: value })}
        />
        <button
          className={running ? 'start' : 'start primary'}
          disabled={!running && fault !== null}
          onClick={running ? cancelComparison : start}
        >
          {running ? 'Cancel' : 'Start comparison'}
        </button>
      </div>
      <p className={fault ? 'fault' : 'hint'}>
        {fault ?? 'All get the same seeds, and the other parameters from the Plan tab.'}
      </p>
      <Progress />
      {comparison && <Results comparison={comparison} />}
      {!fault && (
        <SideBySide
          contenders={contenders}
          swept={parameter?.key}
          shown={contenders.findIndex(({ label }) => label === planner.name)}
        />
      )}
    </div>
  );
}

export default function CompareTab(): ReactElement {
  const problem = useRun((run) => run.problem);
  const planner = useChosenPlanner();
  return problem && planner ? (
    <Form problem={problem} planner={planner} />
  ) : (
    <p className="hint">Open a problem first.</p>
  );
}
