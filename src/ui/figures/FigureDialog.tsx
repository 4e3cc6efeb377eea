import { useEffect, useRef, useState, type ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { present, withPresenting } from '../../store/address.ts';
import { useRun } from '../../store/run/actions.ts';
import { makeLink } from '../../store/session.ts';
import { useView } from '../../store/view/actions.ts';
import { useLegend } from '../../store/view/legend.ts';
import { useTheme } from '../../store/view/theme.ts';
import { Checkbox, Field, NumberField } from '../controls/Fields.tsx';
import { Icon } from '../controls/Icon.tsx';
import { Section } from '../controls/Section.tsx';
import { showDialog } from '../layout.ts';
import { download } from '../share/files.ts';
import { useRivalTitles } from '../split/titles.ts';
import { Figure, measurePanes, pngOf, SIDES, type Style } from './compose.ts';
import './figure.css';

const PREVIEW_WIDTH = 900;
const MOST_SECONDS = 120;

type Attempt = (work: () => Promise<unknown>) => void;

const isSide = (side: number): boolean => Number.isInteger(side) && side >= SIDES.least && side <= SIDES.most;

function Preview({ style }: { style: Style }): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const canDraw = useView(({ capture }) => capture !== null);
  const wanted = JSON.stringify(style);
  useEffect(() => {
    const { width, height, ...rest } = JSON.parse(wanted) as Style;
    const small = {
      ...rest,
      width: PREVIEW_WIDTH,
      height: height && Math.min(SIDES.most, Math.round((height * PREVIEW_WIDTH) / width)),
    };
    if (canDraw) host.current?.replaceChildren(new Figure(measurePanes(), small).draw());
  }, [wanted, canDraw]);
  return <div className="figure-preview" role="img" aria-label="Preview of the figure" ref={host} />;
}

function Video({ style, attempt }: { style: Style | null; attempt: Attempt }): ReactElement {
  const { hasEnded, duration } = useRun(
    useShallow(({ result, motion }) => ({
      hasEnded: result !== null,
      duration: motion ? (motion.duration ?? 4) : 0,
    })),
  );
  const [search, setSearch] = useState(4);
  const [typedMotion, setMotion] = useState<number | null>(null);
  const [work, setWork] = useState<AbortController | null>(null);
  const [progress, setProgress] = useState(0);
  useEffect(() => () => work?.abort(), [work]);
  const motion = typedMotion ?? Number(duration.toFixed(2));
  const fits = search >= 0 && motion >= 0 && search + motion >= 0.1 && search + motion <= MOST_SECONDS;
  const save = async (): Promise<void> => {
    const controller = new AbortController();
    setWork(controller);
    setProgress(0);
    try {
      const { videoOf } = await import('./video.ts');
      const video =
        style &&
        (await videoOf(style, { search, motion, signal: controller.signal, onProgress: setProgress }));
      if (video) download(video.ending, video.file);
    } finally {
      setWork(null);
    }
  };
  return (
    <Section title="Video">
      <div className="row ends">
        <NumberField label="Seconds of search" value={search} onChange={setSearch} />
        <NumberField label="Seconds of motion" value={motion} onChange={setMotion} />
        <button
          className="save"
          disabled={!work && !(style && fits && hasEnded)}
          onClick={() => (work ? work.abort() : attempt(save))}
        >
          {work ? 'Cancel' : 'Save video'}
        </button>
      </div>
      {work && <progress aria-label="Video progress" value={progress} />}
      {!fits && <p className="fault">A video lasts from 0.1 to {MOST_SECONDS} seconds.</p>}
      {!hasEnded && <p className="hint">A video can be made once the planner has ended.</p>}
    </Section>
  );
}

function Presentation({ attempt }: { attempt: Attempt }): ReactElement {
  const [code, setCode] = useState('');
  const embed = async (): Promise<void> => {
    const { origin, pathname, hash } = new URL(await makeLink());
    const address = origin + pathname + withPresenting(hash, true);
    setCode(`<iframe src="${address}" width="800" height="500" title="Atlas Planner"></iframe>`);
  };
  const begin = (): void => {
    showDialog(null);
    present(true);
  };
  return (
    <Section title="Live, in a talk or a web page">
      <div className="row wrap">
        <button onClick={begin}>Present</button>
        <button onClick={() => attempt(embed)}>
          <Icon name="link" />
          Make an iframe
        </button>
        <span className="hint">Both show nothing but the scene.</span>
      </div>
      {code && (
        <Field label="Copy this into your page">
          <input type="text" readOnly autoFocus value={code} onFocus={({ target }) => target.select()} />
        </Field>
      )}
    </Section>
  );
}

export default function FigureDialog(): ReactElement {
  const [width, setWidth] = useState(1920);
  const [height, setHeight] = useState<number>();
  const [isClear, setClear] = useState(false);
  const [hasLegend, setHasLegend] = useState(true);
  const [failure, setFailure] = useState('');
  const layers = useView((view) => view.layers);
  const entries = useLegend(useTheme(({ theme }) => theme));
  const titles = useRivalTitles();
  const legend = entries.filter(({ layer }) => hasLegend && layers[layer] && layer !== 'axes');
  const style = isSide(width) && isSide(height ?? width) ? { width, height, isClear, legend, titles } : null;
  const attempt: Attempt = (work) => {
    setFailure('');
    work().catch((error: Error) => setFailure(error.message));
  };
  return (
    <>
      <Preview style={style ?? { width: PREVIEW_WIDTH, isClear, legend, titles }} />
      <div className="row ends">
        <NumberField label="Width in pixels" value={width} onChange={setWidth} />
        <NumberField
          label="Height in pixels"
          value={height ?? NaN}
          placeholder="cropped"
          onChange={setHeight}
          onClear={() => setHeight(undefined)}
        />
        <button
          className="save primary"
          disabled={!style}
          onClick={() => style && attempt(async () => download('.png', await pngOf(style)))}
        >
          Save PNG
        </button>
      </div>
      {!style && (
        <p className="fault">
          Each side is a whole number from {SIDES.least} to {SIDES.most}.
        </p>
      )}
      <div className="row wrap options">
        <Checkbox checked={isClear} onChange={setClear}>
          Clear background
        </Checkbox>
        <Checkbox checked={hasLegend} onChange={setHasLegend}>
          Legend
        </Checkbox>
      </div>
      <Video style={style} attempt={attempt} />
      <Presentation attempt={attempt} />
      {failure && (
        <p className="fault" role="alert">
          {failure}
        </p>
      )}
    </>
  );
}
