import { useState, type ReactElement } from 'react';
import { setFields } from '../../store/document/document.ts';
import { setDragging } from '../../store/run/actions.ts';
import { Track } from '../controls/Slider.tsx';
import { formatNumber, roundTo } from '../format.ts';

/** A size runs from 0 to twice itself. A fresh constant of 1, or one that is not positive, may change sign. */
function rangeRound(value: number): [number, number] {
  const reach = roundTo(2 * Math.abs(value) || 2, 2);
  return [value > 0 && value !== 1 ? 0 : -reach, reach];
}

function holdUntilRelease(): void {
  const release = new AbortController();
  const letGo = (): void => {
    release.abort();
    setDragging(false);
  };
  setDragging(true);
  for (const type of ['pointerup', 'pointercancel']) addEventListener(type, letGo, release);
}

/** While it is held, each new path is shown at once. A value typed beyond its ends gives it new ones. */
export function ConstantSlider({ name, value }: { name: string; value: number }): ReactElement {
  const [[min, max], setRange] = useState(() => rangeRound(value));
  if (value < min || value > max) setRange(rangeRound(value));
  const path = ['define', name];
  return (
    <Track
      aria-label={`Slider of ${name}`}
      aria-valuetext={formatNumber(value)}
      min={min}
      max={max}
      step={10 ** Math.floor(Math.log10((max - min) / 40))}
      value={value}
      onPointerDown={holdUntilRelease}
      onChange={(next) => setFields([{ path, value: next }], path.join())}
    />
  );
}
