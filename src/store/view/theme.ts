import { create } from 'zustand';
import { readItem, writeItem } from '../saved/storage.ts';

export type Theme = 'light' | 'dark';

const STORAGE_KEY = 'theme';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const prefersStillness = matchMedia('(prefers-reduced-motion: reduce)');

const systemTheme = (): Theme => (prefersDark.matches ? 'dark' : 'light');

function chosenTheme(): Theme {
  const stored = readItem('localStorage', STORAGE_KEY)?.theme;
  return stored === 'light' || stored === 'dark' ? stored : systemTheme();
}

export const useTheme = create(() => ({ theme: chosenTheme(), reducedMotion: prefersStillness.matches }));

function show(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ theme });
}

/** Switching back to the system's theme goes back to following the system. */
export function toggleTheme(): void {
  const theme = useTheme.getState().theme === 'dark' ? 'light' : 'dark';
  writeItem('localStorage', STORAGE_KEY, { theme: theme === systemTheme() ? 'system' : theme });
  show(theme);
}

show(chosenTheme());
prefersDark.addEventListener('change', () => show(chosenTheme()));
prefersStillness.addEventListener('change', ({ matches }) => useTheme.setState({ reducedMotion: matches }));
