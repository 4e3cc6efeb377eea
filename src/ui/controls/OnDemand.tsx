import { Component, Suspense, type ReactNode } from 'react';

/** Wraps a part that is loaded on demand, so that its failure leaves the rest of the page working. */
export class OnDemand extends Component<{ children: ReactNode; fallback?: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    const { children, fallback = <p className="hint">Loading…</p> } = this.props;
    if (!this.state.failed) return <Suspense fallback={fallback}>{children}</Suspense>;
    return (
      <p className="fault" role="alert">
        This part of the page could not be shown. Your work is kept.{' '}
        <button className="link" onClick={() => location.reload()}>
          Reload the page
        </button>
      </p>
    );
  }
}
