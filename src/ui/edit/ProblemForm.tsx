import { lazy, useEffect, useMemo, type ReactElement } from 'react';
import { useDocument } from '../../store/document/document.ts';
import { fieldOf, readFields } from '../../store/document/text.ts';
import { wakeHelper } from '../../worker/compare/helper.ts';
import { Field } from '../controls/Fields.tsx';
import { useLayout } from '../layout.ts';
import { Starters } from '../robot/Starters.tsx';
import { DefinitionsForm, EquationsForm } from './EquationsForm.tsx';
import { textOf } from './formModel.ts';
import { ValueInput } from './inputs.tsx';
import { ObstaclesForm } from './ObstaclesForm.tsx';
import { EndsForm, VariablesForm } from './VariablesForm.tsx';

const MechanismForm = lazy(() => import('../robot/MechanismForm.tsx'));

function UseJson({ because }: { because: string }): ReactElement {
  return (
    <p>
      {because}{' '}
      <button className="link" onClick={() => useLayout.setState({ editor: 'JSON' })}>
        Open the JSON editor
      </button>
    </p>
  );
}

export function ProblemForm(): ReactElement {
  const text = useDocument(({ present }) => present.setup.text);
  const isNew = useDocument(
    ({ present }) => !present.edited && Boolean(present.setup.loose?.includes('variables')),
  );
  const fields = useMemo(() => readFields(text), [text]);
  useEffect(() => void wakeHelper(), []);
  if (!fields)
    return <UseJson because="The text is not valid JSON at present, so the form cannot show it." />;
  const kind = textOf(fieldOf(fields, 'kind') ?? 'equations').toLowerCase();
  return (
    <>
      {isNew && <Starters />}
      <Field label="Name">
        <ValueInput label="Name" path={['name']} value={fieldOf(fields, 'name')} prose />
      </Field>
      {kind === 'equations' ? (
        <>
          <EquationsForm fields={fields} isNew={isNew} />
          <DefinitionsForm fields={fields} />
          <VariablesForm fields={fields} />
          <ObstaclesForm fields={fields} />
          <EndsForm fields={fields} />
        </>
      ) : kind === 'mechanism' ? (
        <>
          <MechanismForm fields={fields} />
          <div className="section">
            <UseJson because="Poses are set in the Plan tab and in the scene. Links and joints are edited as text." />
          </div>
        </>
      ) : (
        <UseJson
          because={`A problem of the kind “${kind}” is edited as JSON, or by dragging in the scene.`}
        />
      )}
    </>
  );
}
