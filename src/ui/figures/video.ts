import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  WebMOutputFormat,
} from 'mediabunny';
import { union, type Box } from '../../scene/snapshot.ts';
import { seek, setMoving, setPlayback, useRun } from '../../store/run/actions.ts';
import { Figure, measurePanes, sceneSettles, withSharpLabels, type Style } from './compose.ts';

const FRAMES_PER_SECOND = 30;
/** The shares of the motion at which the scene is measured, so that the robot never leaves the frame. */
const MEASURED_AT = [0, 0.2, 0.4, 0.6, 0.8, 1];

export interface Script {
  /** Seconds. Either may be 0. */
  readonly search: number;
  readonly motion: number;
  readonly signal: AbortSignal;
  onProgress(share: number): void;
}

/** The shares from 0 to 1 at the frames of some seconds. */
function shares(seconds: number): number[] {
  const count = Math.round(FRAMES_PER_SECOND * seconds);
  return Array.from({ length: count }, (_, i) => (count > 1 ? i / (count - 1) : 1));
}

async function pose(search: number, motion: number): Promise<void> {
  seek(search * useRun.getState().length);
  setPlayback(motion);
  await sceneSettles();
}

async function figureOfAll(style: Style): Promise<Figure> {
  const measured: Box[][] = [];
  for (const share of MEASURED_AT) {
    await pose(1, share);
    measured.push(measurePanes());
  }
  const boxes = measured[0].map((_, pane) => union(measured.map((each) => each[pane])));
  const { height = new Figure(boxes, style).context.canvas.height } = style;
  // Encoders want even sides, and have no alpha.
  const even = (side: number): number => side - (side % 2);
  return new Figure(boxes, { ...style, width: even(style.width), height: even(height), isClear: false });
}

async function encode(figure: Figure, script: Script): Promise<{ file: Blob; ending: string } | null> {
  const { canvas } = figure.context;
  // WebKitGTK crashes if it is asked for an encoder before anything has started its media engine.
  document.createElement('video').canPlayType('video/mp4');
  const codec = await getFirstEncodableVideoCodec(['avc', 'vp9', 'vp8'], {
    width: canvas.width,
    height: canvas.height,
  });
  if (!codec) throw new Error('This browser cannot encode a video of that size.');
  const format = codec === 'avc' ? new Mp4OutputFormat() : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_VERY_HIGH });
  output.addVideoTrack(source, { frameRate: FRAMES_PER_SECOND });
  await output.start();
  const frames = [
    ...shares(script.search).map((share) => [share, 0]),
    ...shares(script.motion).map((share) => [1, share]),
  ];
  for (const [i, [search, motion]] of frames.entries()) {
    if (script.signal.aborted) return output.cancel().then(() => null);
    await pose(search, motion);
    figure.draw();
    await source.add(i / FRAMES_PER_SECOND, 1 / FRAMES_PER_SECOND);
    script.onProgress((i + 1) / frames.length);
  }
  await output.finalize();
  return { file: new Blob([output.target.buffer ?? '']), ending: format.fileExtension };
}

/** The search and then the motion, a frame at a time, so that a slow machine makes the same video. Null if cancelled. */
export async function videoOf(style: Style, script: Script): ReturnType<typeof encode> {
  const { position, playback, moving } = useRun.getState();
  try {
    const figure = await figureOfAll(style);
    return await withSharpLabels(figure.scale, () => encode(figure, script));
  } finally {
    seek(position);
    setPlayback(playback);
    setMoving(moving);
  }
}
