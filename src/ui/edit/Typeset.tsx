import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useLayoutEffect, useRef, type ReactElement } from 'react';
import { parseFormula } from '../../engine/formula/parser.ts';
import { toTex } from './tex.ts';

/** Longer formulas are machine-made, and would take long to typeset. */
const LONGEST = 2000;

/** While the text does not parse, its last good form stays, dimmed. */
export default function Typeset({ text }: { text: string }): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = host.current;
    if (!element) return;
    try {
      const tex = text.trim() && text.length <= LONGEST ? toTex(parseFormula(text)) : '';
      element.innerHTML = katex.renderToString(`\\displaystyle ${tex}`, { strict: false });
      element.classList.remove('stale');
    } catch {
      element.classList.add('stale');
    }
    // What scrolls must be within the keyboard's reach.
    element.tabIndex = element.scrollWidth > element.clientWidth ? 0 : -1;
  }, [text]);
  return <div className="typeset" ref={host} />;
}
