import type { KeyboardEvent, ReactElement, ReactNode } from 'react';

interface TabsProps<T extends string> {
  label: string;
  names: readonly T[];
  chosen: T;
  onChoose: (name: T) => void;
  /** The chosen tab's content. */
  children: ReactNode;
  className?: string;
}

const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

export function Tabs<T extends string>({
  label,
  names,
  chosen,
  onChoose,
  children,
  className,
}: TabsProps<T>): ReactElement {
  const move = (event: KeyboardEvent): void => {
    if (!(event.key in KEY_STEPS)) return;
    const next = (names.indexOf(chosen) + KEY_STEPS[event.key] + names.length) % names.length;
    onChoose(names[next]);
    event.currentTarget.querySelectorAll('button')[next].focus();
  };
  return (
    <>
      <div className="tabs" role="tablist" aria-label={label} onKeyDown={move}>
        {names.map((name) => (
          <button
            key={name}
            role="tab"
            aria-selected={name === chosen}
            tabIndex={name === chosen ? 0 : -1}
            onClick={() => onChoose(name)}
          >
            {name}
          </button>
        ))}
      </div>
      <div key={chosen} role="tabpanel" aria-label={chosen} className={className}>
        {children}
      </div>
    </>
  );
}
