import { useRef, type ReactElement, type ReactNode } from 'react';
import { IconButton } from '../controls/Icon.tsx';
import { download } from '../share/files.ts';
import './savable.css';
import { svgFile, type KeyEntry } from './svg.ts';

interface SavableProps {
  readonly title: string;
  readonly entries?: readonly KeyEntry[];
  /** Holds one `svg` with a `viewBox`. */
  readonly children: ReactNode;
}

/** Gives a drawing a button that saves it as SVG. The button shows when it is pointed at or tabbed to. */
export function Savable({ title, entries, children }: SavableProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const save = (): void => {
    const drawing = host.current?.querySelector('svg');
    const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
    if (drawing) download(`-${words.join('-')}.svg`, svgFile(drawing, title, entries));
  };
  return (
    <div className="savable" ref={host}>
      {children}
      <IconButton icon="download" label={`Save as SVG: ${title}`} onClick={save} />
    </div>
  );
}
