import type { ReactElement, ReactNode } from 'react';

interface SectionProps {
  title: string;
  /** Stands at the end of the title's line. */
  action?: ReactNode;
  children: ReactNode;
}

export function Section({ title, action, children }: SectionProps): ReactElement {
  return (
    <section className="section stack">
      <div className="row">
        <h3 className="grow">{title}</h3>
        {action}
      </div>
      {children}
    </section>
  );
}
