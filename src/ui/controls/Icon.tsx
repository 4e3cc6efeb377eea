import type { ReactElement } from 'react';

/** Strokes on a 16 × 16 grid. */
const PATHS = {
  play: 'M5 3l8 5-8 5z',
  pause: 'M5.5 3v10M10.5 3v10',
  step: 'M3.5 3.5l6.5 4.5-6.5 4.5zM12.5 3v10',
  reset: 'M12.5 3.5L6 8l6.5 4.5zM3.5 3v10',
  stop: 'M4 4h8v8H4z',
  undo: 'M5.5 3L2.5 6l3 3M2.5 6h7.5a3.5 3.5 0 010 7H7',
  redo: 'M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 000 7h3',
  close: 'M4 4l8 8M12 4l-8 8',
  add: 'M8 3v10M3 8h10',
  grid: 'M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM9.5 9.5h4v4h-4z',
  folder: 'M2 12.5v-9h4L7.5 5H14v7.5z',
  link: 'M6.5 9.5l3-3M7 4.5l1-1a3.2 3.2 0 014.5 4.5l-1 1M9 11.5l-1 1A3.2 3.2 0 013.5 8l1-1',
  download: 'M8 2.5v8M4.5 7L8 10.5 11.5 7M3 13.5h10',
  hourglass: 'M4 2.5h8M4 13.5h8M5 2.5v2l6 7v2M11 2.5v2l-6 7v2',
  more: 'M3 8h.5M7.75 8h.5M12.5 8h.5',
  shuffle: 'M13.5 8A5.5 5.5 0 1112 4.2M12.5 1.8v2.9H9.6',
  home: 'M2 8l6-5.5L14 8M3.75 6.75v6.75h8.5V6.75M6.75 13.5V10h2.5v3.5',
  help: 'M8 1.75a6.25 6.25 0 100 12.5 6.25 6.25 0 000-12.5M6.2 6.4a1.85 1.85 0 112.6 1.7c-.5.25-.8.6-.8 1.1M8 11.4v.1',
  chart: 'M6 2.5l6 1 1.5 6-5 4-6-4.5zM7.75 8h.5',
  box: 'M2.5 6.5h7v7h-7zM12 1.5v5M9.5 4h5',
  plot: 'M2.5 2.5v11h11M5 10l2.5-4 2.5 2.5 3-4.5',
  moon: 'M13.3 9.7A5.6 5.6 0 016.3 2.7a5.6 5.6 0 107 7z',
  sun: 'M8 5.3a2.7 2.7 0 100 5.4 2.7 2.7 0 000-5.4M8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7',
} as const;

type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactElement {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick: () => void;
  disabled?: boolean;
  look?: 'quiet' | 'primary';
}

export function IconButton({ icon, label, look = 'quiet', ...rest }: IconButtonProps): ReactElement {
  return (
    <button type="button" className={`icon-button ${look}`} aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}
