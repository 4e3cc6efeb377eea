import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useLayoutEffect, useRef, type ReactElement } from 'react';
import { withoutGroups } from '../../engine/formula/lower.ts';
import { parseFormula } from '../../engine/formula/parser.ts';
import { surfaceParts } from '../../engine/formula/surfaces.ts';
import { useDocument } from '../../store/document/document.ts';
import { readFields } from '../../store/document/text.ts';
import { useRun } from '../../store/run/actions.ts';
import { declaredNames, variableNames, type Fields } from './formModel.ts';
import { toTex } from './tex.ts';

/** Longer formulas are machine-made, and would take long to typeset. */
const LONGEST = 2000;

/** As the problem's names make it read: `xy` as a product, and a parametrisation as a line for each variable. */
function texOf(text: string, isConstraint: boolean): string {
  const { setup, lastFields } = useDocument.getState().present;
  const fields = (lastFields ?? readFields(setup.text) ?? {}) as Fields;
  const declared = new Set(declaredNames(fields));
  const isDeclared = (name: string): boolean => declared.has(name);
  const lines = surfaceParts(text, variableNames(fields), isDeclared).map(({ text: part, variable }) => {
    const tree = withoutGroups(parseFormula(part, isDeclared));
    if (variable) return `${toTex({ type: 'name', name: variable, from: 0, to: 0 })} = ${toTex(tree)}`;
    return toTex(tree) + (isConstraint && tree.type !== 'comparison' && tree.type !== 'logic' ? ' = 0' : '');
  });
  return lines.length > 1 ? `\\begin{aligned}&${lines.join('\\\\[0.3em]&')}\\end{aligned}` : lines[0];
}

export interface TypesetProps {
  readonly text: string;
  /** A constraint without a comparison says that its formula is 0. */
  readonly isConstraint?: boolean;
}

/** While the text does not parse, its last good form stays, dimmed. */
export default function Typeset({ text, isConstraint = false }: TypesetProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  // A new name may change how the same text reads.
  const variables = useRun(({ problem }) => problem?.variables);
  useLayoutEffect(() => {
    const element = host.current;
    if (!element) return;
    try {
      const tex = text.trim() && text.length <= LONGEST ? texOf(text, isConstraint) : '';
      element.innerHTML = katex.renderToString(`\\displaystyle ${tex}`, { strict: false });
      element.classList.remove('stale');
    } catch {
      element.classList.add('stale');
    }
    // What scrolls must be within the keyboard's reach.
    element.tabIndex = element.scrollWidth > element.clientWidth ? 0 : -1;
  }, [text, isConstraint, variables]);
  return <div className="typeset" ref={host} />;
}
