import { useId, type ComponentProps, type CSSProperties, type ReactElement, type ReactNode } from 'react';
import { formatNumber, roundTo } from '../format.ts';
import { NumberInput } from './Fields.tsx';

interface TrackProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  min: number;
  max: number;
  value: number;
  onChange: (value: number) => void;
}

/** A bare slider. Without a `step`, an arrow key moves it by a hundredth of its span. */
export function Track({ onChange, step = 'any', ...rest }: TrackProps): ReactElement {
  const filled = Math.min(1, Math.max(0, (rest.value - rest.min) / (rest.max - rest.min) || 0));
  return (
    <input
      type="range"
      step={step}
      style={{ '--filled': `${100 * filled}%` } as CSSProperties}
      onChange={(event) => onChange(event.target.valueAsNumber)}
      {...rest}
    />
  );
}

interface SliderProps {
  label: string;
  help?: string;
  value: number;
  range: readonly [number, number];
  onChange: (value: number) => void;
  logarithmic?: boolean;
  whole?: boolean;
  disabled?: boolean;
  /** Follows the help. */
  children?: ReactNode;
}

/** The fewest digits that still tell the stops of an arrow key apart. */
function tidy(value: number, [low, high]: readonly [number, number], logarithmic: boolean): number {
  const stop = logarithmic ? (value * Math.log(high / low)) / 100 : (high - low) / 100;
  const grain = 10 ** Math.floor(Math.log10(stop));
  return Math.min(high, Math.max(low, roundTo(Math.round(value / grain) * grain, 12)));
}

/** A slider with a number field, which also takes values beyond the slider's ends. */
export function Slider({
  label,
  help,
  value,
  range,
  onChange,
  whole,
  disabled,
  children,
  ...rest
}: SliderProps): ReactElement {
  const id = useId();
  const logarithmic = rest.logarithmic === true && range[0] > 0;
  const place = (at: number): number => (logarithmic ? Math.log10(at > 0 ? at : range[0]) : at);
  const slide = (position: number): void => {
    const next = logarithmic ? 10 ** position : position;
    // A small move between whole numbers must still leave the present one.
    if (whole) onChange(next > value ? Math.ceil(next - 1e-6) : Math.floor(next + 1e-6));
    else onChange(tidy(next, range, logarithmic));
  };
  return (
    <div className={disabled ? 'slider off' : 'slider'}>
      <label htmlFor={id}>{label}</label>
      <Track
        id={id}
        min={place(range[0])}
        max={place(range[1])}
        step={whole && !logarithmic ? 1 : 'any'}
        value={place(Number.isNaN(value) ? range[0] : value)}
        disabled={disabled}
        aria-valuetext={formatNumber(value)}
        aria-describedby={help && `${id}-help`}
        onChange={slide}
      />
      <NumberInput label={`Value of ${label}`} value={value} disabled={disabled} onChange={onChange} />
      {help && (
        <p className="hint" id={`${id}-help`}>
          {help} {children}
        </p>
      )}
    </div>
  );
}
