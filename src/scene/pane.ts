// Parts of the picture read the stores through these, so that a second canvas can show something else.
import { createContext, use } from 'react';
import { useStore } from 'zustand';
import type { RunState } from '../store/run/actions.ts';
import type { ViewState } from '../store/view/actions.ts';
import { MAIN_PANE, type Pane } from '../store/view/pane.ts';

export const PaneContext = createContext(MAIN_PANE);

export function usePane(): Pane {
  return use(PaneContext);
}

export function usePaneRun<T>(select: (run: RunState) => T): T {
  return useStore(usePane().run, select);
}

export function usePaneView<T>(select: (view: ViewState) => T): T {
  return useStore(usePane().view, select);
}
