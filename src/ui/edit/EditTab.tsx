import { lazy, type ReactElement } from 'react';
import { useDocument } from '../../store/document/document.ts';
import { OnDemand } from '../controls/OnDemand.tsx';
import { Tabs } from '../controls/Tabs.tsx';
import { EDITORS, useLayout } from '../layout.ts';
import './edit.css';
import { ProblemForm } from './ProblemForm.tsx';

const JsonEditor = lazy(() => import('./JsonEditor.tsx'));

export default function EditTab(): ReactElement {
  const editor = useLayout((layout) => layout.editor);
  const id = useDocument(({ present }) => present.id);
  return (
    <Tabs
      label="Editors"
      names={EDITORS}
      chosen={editor}
      onChoose={(chosen) => useLayout.setState({ editor: chosen })}
      className="editor stack"
    >
      <OnDemand key={id}>{editor === 'Form' ? <ProblemForm /> : <JsonEditor />}</OnDemand>
    </Tabs>
  );
}
