import { Fragment, type ReactElement } from 'react';
import type { SettingValue } from '../../engine/problem/problem.ts';
import { tune, useDocument } from '../../store/document/document.ts';
import { useRun } from '../../store/run/actions.ts';
import type { NumberInfo, ParameterInfo, PlannerInfo } from '../../worker/protocol.ts';
import { Checkbox, Select } from '../controls/Fields.tsx';
import { Section } from '../controls/Section.tsx';
import { Slider } from '../controls/Slider.tsx';
import { askWhy } from '../layout.ts';
import { Finding } from './Finding.tsx';

/** For equations these four always have a slider, so that the panel keeps its shape from planner to planner. */
const ATLAS_LABELS = new Map([
  ['epsilon', 'ε chart error'],
  ['alpha', 'α chart angle'],
  ['radius', 'R chart radius'],
  ['k', 'k border factor'],
]);

function Control({ parameter, planner }: { parameter: ParameterInfo; planner: PlannerInfo }): ReactElement {
  const { key, label, help } = parameter;
  const overridden = useDocument(({ present }): SettingValue | undefined => present.setup.settings[key]);
  const resolved = useRun(({ settings }): SettingValue | undefined => settings[key]);
  const value = overridden ?? resolved ?? parameter.fallback;
  const set = (next: SettingValue): void => {
    const { settings } = useDocument.getState().present.setup;
    tune({ settings: { ...settings, [key]: next } }, parameter.type === 'number' ? key : undefined);
  };
  if (parameter.type === 'number') {
    const { range, logarithmic, whole } = parameter;
    return (
      <Slider {...{ label, help, range, logarithmic, whole }} value={Number(value)} onChange={set}>
        <Finding name={key} planner={planner} />
      </Slider>
    );
  }
  if (parameter.type === 'switch') {
    return (
      <Checkbox checked={value === true} help={help} onChange={set}>
        {label}
      </Checkbox>
    );
  }
  const options = parameter.choices.map((choice) => ({ value: choice, label: choice }));
  return (
    <div className="slider choice">
      <span>{label}</span>
      {options.length > 1 ? (
        <Select label={label} value={String(value)} options={options} onChange={set} />
      ) : (
        options[0].label
      )}
      <p className="hint">{help}</p>
    </div>
  );
}

interface ParametersProps {
  planner: PlannerInfo;
  others: readonly PlannerInfo[];
}

function uses(planner: PlannerInfo, name: string): boolean {
  return planner.parameters.some(({ key }) => key === name);
}

function Ignored({ name, planner, others }: ParametersProps & { name: string }): ReactElement {
  const user = others.find((other) => uses(other, name));
  const known = user?.parameters.find((parameter): parameter is NumberInfo => parameter.key === name);
  const hasCharts = planner.parameters.some(({ key }) => ATLAS_LABELS.has(key));
  const why = hasCharts
    ? `Not used by ${planner.title}.`
    : `Not used: ${planner.title} has no charts to tune.`;
  return (
    <Slider
      label={known?.label ?? ATLAS_LABELS.get(name) ?? name}
      help={user ? `${why} ${user.title} uses it.` : why}
      value={NaN}
      range={[0, 1]}
      onChange={() => undefined}
      disabled
    />
  );
}

export function Parameters({ planner, others }: ParametersProps): ReactElement {
  const tuned = useDocument(({ present }) => Object.keys(present.setup.settings).length > 0);
  const own = new Map(planner.parameters.map((parameter) => [parameter.key, parameter]));
  const hasBodies = useRun(({ problem }) => (problem?.file.kind ?? 'equations') !== 'equations');
  // What the planner ignores comes last.
  const keys = new Set([...own.keys(), ...(hasBodies ? [] : ATLAS_LABELS.keys())]);
  const atlas = others.find((other) => uses(other, 'k'));
  const actions = (
    <>
      {tuned && (
        <button className="link" onClick={() => tune({ settings: {} })}>
          Restore defaults
        </button>
      )}
      {atlas && keys.has('k') && (
        <button className="link" onClick={() => askWhy('Why k?')}>
          Why k?
        </button>
      )}
    </>
  );
  return (
    <Section title="Parameters" action={actions}>
      {[...keys].map((key) => {
        const parameter = own.get(key);
        return (
          <Fragment key={key}>
            {parameter ? (
              <Control parameter={parameter} planner={planner} />
            ) : (
              <Ignored name={key} planner={planner} others={others} />
            )}
          </Fragment>
        );
      })}
      {atlas && ![...ATLAS_LABELS.keys()].some((key) => keys.has(key)) && (
        <p className="hint">
          {planner.title} has no charts to tune.{' '}
          <button className="link" onClick={() => tune({ planner: atlas.name, iterations: undefined })}>
            Plan with {atlas.title}
          </button>
        </p>
      )}
    </Section>
  );
}
