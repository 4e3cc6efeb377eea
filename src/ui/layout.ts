import { create } from 'zustand';

export const TABS = ['Plan', 'Edit', 'Compare'] as const;
export const EDITORS = ['Form', 'JSON'] as const;

interface Layout {
  readonly tab: (typeof TABS)[number];
  readonly editor: (typeof EDITORS)[number];
  readonly dialog: 'gallery' | 'exports' | 'why' | 'help' | 'figure' | null;
  /** The tab of the dialog that explains parameters. */
  readonly question: `Why ${'ε' | 'α' | 'R' | 'k'}?`;
  /** What runs under the scene. */
  readonly lesson: 'tour' | 'moves' | null;
  /** Null until the user chooses: the plots then show where they say more than the scene. */
  readonly plots: boolean | null;
}

/** Which parts of the page are open. */
export const useLayout = create<Layout>(() => ({
  tab: 'Plan',
  editor: 'Form',
  dialog: null,
  question: 'Why k?',
  lesson: null,
  plots: null,
}));

export function showDialog(dialog: Layout['dialog']): void {
  useLayout.setState({ dialog });
}

export function askWhy(question: Layout['question']): void {
  useLayout.setState({ dialog: 'why', question });
}

export function showLesson(lesson: Layout['lesson']): void {
  // Compare's plots would be in the way.
  useLayout.setState(({ tab }) => ({ lesson, tab: lesson && tab === 'Compare' ? 'Plan' : tab }));
}
