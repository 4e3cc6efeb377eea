import { useState, type ReactElement, type ReactNode } from 'react';

const PAGE = 24;

interface PagedListProps<T> {
  items: readonly T[];
  children: (item: T, index: number) => ReactNode;
}

/** Shows a long list a page at a time, so that typing stays quick with a thousand variables. */
export function PagedList<T>({ items, children }: PagedListProps<T>): ReactElement {
  const [wanted, setWanted] = useState(0);
  const first = Math.min(wanted, PAGE * Math.max(0, Math.ceil(items.length / PAGE) - 1));
  const end = Math.min(first + PAGE, items.length);
  return (
    <>
      {items.slice(first, end).map((item, i) => children(item, first + i))}
      {items.length > PAGE && (
        <div className="row">
          <span className="hint grow">
            {first + 1} to {end} of {items.length}
          </span>
          <button disabled={first === 0} onClick={() => setWanted(first - PAGE)}>
            Earlier
          </button>
          <button disabled={end === items.length} onClick={() => setWanted(end)}>
            Later
          </button>
        </div>
      )}
    </>
  );
}
