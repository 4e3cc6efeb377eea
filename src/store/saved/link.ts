import type { Vector3 } from '../../engine/math/vector3.ts';
import type { ViewChoice } from '../../engine/view/stage.ts';
import { toSetup, type Setup } from '../document/setup.ts';
import type { Camera, Rival } from '../view/state.ts';
import { isRecord } from './storage.ts';

/** A link's fragment is `#link=VERSION.DATA`: JSON, deflated with a checksum (zlib), in base64url. */
const PREFIX = '#link=';
const VERSION = 1;

/** Well under what browsers take in an address. */
const MAX_LINK_CHARACTERS = 500_000;
const MAX_CONTENT_BYTES = 8_000_000;

const DAMAGED =
  'This link is damaged, perhaps cut short on its way. Ask for it again, or for the problem file.';
const OVERSIZED = 'This link holds more than the page accepts. Ask for the problem file instead.';

export interface Shared {
  readonly setup: Setup;
  readonly view: SharedView;
}

export interface SharedView {
  readonly choice: ViewChoice;
  /** Null frames the problem. */
  readonly camera: Camera | null;
  /** The layers that are switched off. */
  readonly hidden?: readonly string[];
  readonly chartsByLimit?: boolean;
  readonly rival?: Rival;
}

class LinkError extends Error {}

export function isLink(fragment: string): boolean {
  return fragment.startsWith(PREFIX);
}

export async function encodeLink(shared: Shared): Promise<string> {
  const content = new Blob([JSON.stringify(shared)]);
  const deflated = content.stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const data = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  if (data.length > MAX_LINK_CHARACTERS || content.size > MAX_CONTENT_BYTES) {
    throw new LinkError('This problem is too large for a link. Export it as a file and share that.');
  }
  return `${PREFIX}${VERSION}.${data}`;
}

async function inflate(data: string): Promise<string> {
  const binary = atob(data.replaceAll('-', '+').replaceAll('_', '/'));
  const deflated = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  let size = 0;
  const capped = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MAX_CONTENT_BYTES) throw new LinkError(OVERSIZED);
      output.enqueue(chunk);
    },
  });
  const inflated = deflated.stream().pipeThrough(new DecompressionStream('deflate')).pipeThrough(capped);
  // Browsers replace the error of a failed body with one of their own, so the size tells the cause.
  return new Response(inflated).text().catch(() => {
    throw new LinkError(size > MAX_CONTENT_BYTES ? OVERSIZED : DAMAGED);
  });
}

function isVector(value: unknown): value is Vector3 {
  return Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
}

/** A view is not worth refusing a link for: what is unusable is left out. */
export function toView(view: unknown): SharedView {
  const fieldsOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});
  const { mode, axes } = fieldsOf(fieldsOf(view).choice);
  const { position, target } = fieldsOf(fieldsOf(view).camera);
  const { hidden, chartsByLimit, rival } = fieldsOf(view);
  const { planner, settings = {} } = toSetup({ ...fieldsOf(rival), text: '' }) ?? {};
  return {
    ...(Array.isArray(hidden) && { hidden: hidden.map(String) }),
    ...(chartsByLimit === true && { chartsByLimit }),
    ...(planner && { rival: { planner, settings } }),
    choice: {
      ...((mode === 'workspace' || mode === 'state' || mode === 'both') && { mode }),
      ...(Array.isArray(axes) && { axes: axes.filter((axis) => typeof axis === 'string') }),
    },
    camera: isVector(position) && isVector(target) ? { position, target } : null,
  };
}

/** Rejects with a message that is fit to show. */
export async function decodeLink(fragment: string): Promise<Shared> {
  const [, version, data] = /^(\d{1,6})\.(.*)$/.exec(fragment.slice(PREFIX.length)) ?? [];
  if (Number(version) > VERSION) {
    throw new LinkError(
      `This link is of version ${version}, from a newer release. This page reads version ${VERSION}.`,
    );
  }
  if (Number(version) !== VERSION) throw new LinkError(DAMAGED);
  if (data.length > MAX_LINK_CHARACTERS) throw new LinkError(OVERSIZED);
  try {
    const content: unknown = JSON.parse(await inflate(data));
    const setup = isRecord(content) && toSetup(content.setup);
    if (setup) return { setup, view: toView(content.view) };
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  throw new LinkError(DAMAGED);
}
