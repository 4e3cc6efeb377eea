import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { IconButton } from '../controls/Icon.tsx';
import { showLesson } from '../layout.ts';
import './learn.css';

interface LessonProps {
  readonly name: string;
  readonly title: string;
  readonly text: string;
  /** Stands in the scene's corner, over the buttons. */
  readonly aside?: ReactNode;
  /** The buttons. The primary one takes the focus. */
  readonly children: ReactNode;
}

/** A caption under the scene, where it hides nothing. */
export function Lesson({ name, title, text, aside, children }: LessonProps): ReactElement {
  const host = useRef<HTMLElement>(null);
  useEffect(() => host.current?.querySelector<HTMLElement>('.primary')?.focus(), []);
  return (
    <section
      className="strip lesson"
      aria-label={name}
      ref={host}
      onKeyDown={({ key }) => key === 'Escape' && showLesson(null)}
    >
      <div className="caption" aria-live="polite">
        <strong>{title}</strong>
        <p>{text}</p>
      </div>
      {aside}
      <div className="row">
        {children}
        <IconButton icon="close" label={`Close: ${name}`} onClick={() => showLesson(null)} />
      </div>
    </section>
  );
}
