import { useLayoutEffect, useRef, type CSSProperties, type ReactElement, type ReactNode } from 'react';
import { IconButton } from './Icon.tsx';

interface DialogProps {
  title: string;
  width: number;
  onClose: () => void;
  children: ReactNode;
}

/** Open while mounted. The browser traps the focus, closes it on Escape and gives the focus back. */
export function Dialog({ title, width, onClose, children }: DialogProps): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  return (
    <dialog
      ref={dialog}
      aria-label={title}
      style={{ '--dialog-width': `${width}px` } as CSSProperties}
      onCancel={onClose}
      onPointerDown={({ target }) => target === dialog.current && onClose()}
    >
      <div className="row">
        <h2 className="grow">{title}</h2>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </div>
      <div className="stack">{children}</div>
    </dialog>
  );
}
