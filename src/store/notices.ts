import { create } from 'zustand';

interface Notices {
  /** Something the user asked for went wrong. It stays until dismissed or until the document changes. */
  readonly failure: string | null;
  /** Something went well. It fades by itself. */
  readonly confirmation: string | null;
}

const CONFIRMATION_MS = 4000;

export const useNotices = create<Notices>(() => ({ failure: null, confirmation: null }));

let fading: ReturnType<typeof setTimeout> | undefined;

export function reportFailure(failure: unknown): void {
  useNotices.setState({ failure: failure instanceof Error ? failure.message : String(failure) });
}

export function dismissFailure(): void {
  useNotices.setState({ failure: null });
}

export function confirmAction(confirmation: string): void {
  clearTimeout(fading);
  useNotices.setState({ confirmation });
  fading = setTimeout(() => useNotices.setState({ confirmation: null }), CONFIRMATION_MS);
}
