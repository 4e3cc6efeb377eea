import { create } from 'zustand';

export const TABS = ['Plan', 'Edit', 'Compare'] as const;
export const EDITORS = ['Form', 'JSON'] as const;

interface Layout {
  readonly tab: (typeof TABS)[number];
  readonly editor: (typeof EDITORS)[number];
  readonly dialog: 'gallery' | 'exports' | 'why k' | null;
  /** Null until the user chooses: the plots then show where they say more than the scene. */
  readonly plots: boolean | null;
}

/** Which parts of the page are open. */
export const useLayout = create<Layout>(() => ({ tab: 'Plan', editor: 'Form', dialog: null, plots: null }));

export function showDialog(dialog: Layout['dialog']): void {
  useLayout.setState({ dialog });
}
