import { Fragment, useId, useRef, useState, type ReactElement } from 'react';
import { poseFrom } from '../../engine/math/pose.ts';
import { frameOf } from '../../engine/robots/frames.ts';
import { holdJoint } from '../../store/robot/held.ts';
import { nudge, pull, release } from '../../store/robot/posing.ts';
import { useRobot } from '../../store/robot/state.ts';
import type { Dial, Posture } from '../../worker/robot/protocol.ts';
import { NumberInput } from '../controls/Fields.tsx';
import { Track } from '../controls/Slider.tsx';
import { PLAIN, shownIn, useAngleUnit, useLengthUnit, type Unit } from './units.tsx';

interface LaggingProps {
  label: string;
  value: number;
  unit: Unit;
  onChange: (value: number) => void;
}

/** A number that answers late, and perhaps with another value. What is typed stays until the focus leaves. */
function LaggingInput({ label, value, unit, onChange }: LaggingProps): ReactElement {
  const [typed, setTyped] = useState<number | null>(null);
  const type = (entry: number): void => {
    setTyped(entry);
    onChange(entry / unit.factor);
  };
  return (
    <span
      className="with-unit"
      data-unit={unit.symbol}
      onBlur={() => setTyped(null)}
      onKeyDown={({ key, ctrlKey, metaKey }) => (key === 'Enter' || ctrlKey || metaKey) && setTyped(null)}
    >
      <NumberInput label={label} value={typed ?? shownIn(unit, value)} onChange={type} />
    </span>
  );
}

/** A long name wraps between its words. */
function BreakableName({ name }: { name: string }): ReactElement[] {
  return name.split(/(?<=[_.])/).map((word, i) => (
    <Fragment key={i}>
      {word}
      <wbr />
    </Fragment>
  ));
}

export function DialRow({ dial, posture }: { dial: Dial; posture: Posture }): ReactElement {
  const { name, variable, range } = dial;
  const id = useId();
  const [angles, lengths] = [useAngleUnit(), useLengthUnit()];
  const unit = dial.isAngle ? angles : dial.joint ? lengths : PLAIN;
  const pressed = useRef(false);
  const [wanted, setWanted] = useState<number | null>(null);
  const isHeld = typeof variable !== 'number';
  const aimed = useRobot(({ aim }) => (aim?.type === 'dial' && aim.variable === variable ? aim.value : null));
  const value = isHeld ? (wanted ?? variable.held) : posture.state[variable];
  const [low, high] = [Math.min(range[0], value), Math.max(range[1], value)];
  const set = (to: number): void => {
    const within = dial.wraps ? to : Math.min(range[1], Math.max(range[0], to));
    if (!isHeld) return (pressed.current ? pull : nudge)({ type: 'dial', variable, value: within });
    setWanted(within);
    void holdJoint(name, within).then((isLatest) => isLatest && setWanted(null));
  };
  const letGo = (): void => {
    if (pressed.current) release();
    pressed.current = false;
  };
  return (
    <div className={isHeld ? 'slider dial off' : 'slider dial'}>
      <label htmlFor={id} title={isHeld ? `${name} keeps this value all the way` : name}>
        <BreakableName name={name} />
      </label>
      <Track
        id={id}
        aria-label={name}
        min={low * unit.factor}
        max={high * unit.factor}
        value={(aimed ?? value) * unit.factor}
        aria-valuetext={`${shownIn(unit, value)}${unit.symbol}`}
        onChange={(to) => set(Number(to.toFixed(unit.decimals)) / unit.factor)}
        onPointerDown={() => (pressed.current = true)}
        onPointerUp={letGo}
        onPointerCancel={letGo}
        onBlur={letGo}
      />
      <LaggingInput label={`Value of ${name}`} value={value} unit={unit} onChange={set} />
    </div>
  );
}

const COORDINATES = ['x', 'y', 'z', 'roll', 'pitch', 'yaw'];

/** The hand's pose in the world, to read or to type. */
export function HandNumbers({ posture: { hand } }: { posture: Posture }): ReactElement {
  const [angles, lengths] = [useAngleUnit(), useLengthUnit()];
  const values = [...hand.slice(9), ...(frameOf(hand).rpy ?? [])];
  // A half-typed number may be far out of reach. The other five must not drift on its account.
  const typedFrom = useRef<number[] | null>(null);
  const set = (i: number, value: number): void => {
    const next = (typedFrom.current ??= values).with(i, value);
    nudge({ type: 'hand', pose: poseFrom(next.slice(0, 3), next.slice(3)), turning: i > 2 });
  };
  return (
    <div className="triples" onBlur={() => (typedFrom.current = null)}>
      {COORDINATES.map((name, i) => (
        <label className="field" key={name}>
          <span className="hint">{name}</span>
          <LaggingInput
            label={`Hand ${name}`}
            value={values[i]}
            unit={i > 2 ? angles : lengths}
            onChange={(value) => set(i, value)}
          />
        </label>
      ))}
    </div>
  );
}
