import { useMemo, type ReactElement } from 'react';
import { CanvasTexture, LinearFilter, Mesh, PlaneGeometry, ShaderMaterial } from 'three';
import type { Vector3 } from '../engine/math/vector3.ts';
import { useDisposal, useLook } from './Drawn.tsx';
import { rankOf, SHARED } from './materials.ts';
import { usePaneView } from './pane.ts';
import { BILLBOARD } from './shaders.ts';

const FONTS = {
  name: 'italic 17px Georgia, "Times New Roman", serif',
  number: '11px system-ui, sans-serif',
  end: '600 13px system-ui, sans-serif',
  mark: '600 13px system-ui, sans-serif',
};
const HEIGHT = 26;
const LONGEST = 24;
const QUAD = new PlaneGeometry(2, 2);

interface LabelProps {
  readonly text: string;
  readonly at: Vector3;
  readonly kind: keyof typeof FONTS;
  readonly color: string;
  /** From −1, where the text ends at its point, to 1, where it begins there. */
  readonly lean?: number;
}

function paintText(
  text: string,
  font: string,
  color: string,
  halo: string,
  sharpness: number,
): HTMLCanvasElement {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) return canvas;
  context.font = font;
  const width = Math.ceil(context.measureText(text).width) + 8;
  Object.assign(canvas, { width: sharpness * width, height: sharpness * HEIGHT });
  Object.assign(context, {
    font,
    fillStyle: color,
    strokeStyle: halo,
    lineWidth: 3.5,
    lineJoin: 'round',
    textBaseline: 'middle',
  });
  context.scale(sharpness, sharpness);
  context.strokeText(text, 4, HEIGHT / 2);
  context.fillText(text, 4, HEIGHT / 2);
  return canvas;
}

/** Text of a fixed size on screen. It is part of the picture, so a saved view has it too. */
export function Label({ text, at, kind, color, lean = 0 }: LabelProps): ReactElement {
  const { background } = useLook().palette;
  const sharpness = usePaneView((view) => view.sharpness);
  const map = useMemo(() => {
    const texture = new CanvasTexture(
      paintText(text.slice(0, LONGEST), FONTS[kind], color, background, sharpness),
    );
    return Object.assign(texture, {
      minFilter: LinearFilter,
      generateMipmaps: false,
      premultiplyAlpha: true,
    });
  }, [text, kind, color, background, sharpness]);
  const mesh = useMemo(() => {
    const isOnTop = kind === 'end' || kind === 'mark';
    // An end is named above its dot and a mark below, since a mark is often on an end.
    const rise = isOnTop ? (kind === 'end' ? -0.28 : 1.25) : 0.5 + 0.25 * (1 - Math.abs(lean));
    const uniforms = {
      viewport: SHARED.viewport,
      map: { value: map },
      extent: { value: [(map.image.width * HEIGHT) / map.image.height, HEIGHT] },
      anchor: { value: [(1 - lean) / 2, rise] },
    };
    const material = new ShaderMaterial({
      ...BILLBOARD,
      uniforms,
      transparent: true,
      premultipliedAlpha: true,
      depthWrite: false,
      depthTest: !isOnTop,
    });
    return Object.assign(new Mesh(QUAD, material), {
      frustumCulled: false,
      renderOrder: rankOf(isOnTop ? 'labels' : 'guide'),
    });
  }, [map, kind, lean]);
  useDisposal(map);
  useDisposal(mesh.material);
  return <primitive object={mesh} position={at} />;
}
