import { useEffect } from 'react';

/** A phone's keyboard may slide the whole page up. `--visible-top` says by how much, so that the scene can stay. */
export function useVisibleTop(): void {
  useEffect(() => {
    const listening = new AbortController();
    const follow = (): void => {
      const top = visualViewport?.scale === 1 ? visualViewport.offsetTop : 0;
      document.documentElement.style.setProperty('--visible-top', `${top}px`);
    };
    for (const type of ['scroll', 'resize']) visualViewport?.addEventListener(type, follow, listening);
    return () => listening.abort();
  }, []);
}
