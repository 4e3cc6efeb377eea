import type { ReactElement } from 'react';
import { useView } from '../../store/view/actions.ts';
import { Checkbox } from '../controls/Fields.tsx';

export function ColourByLimit(): ReactElement {
  const checked = useView((view) => view.chartsByLimit);
  return (
    <Checkbox checked={checked} onChange={(chartsByLimit) => useView.setState({ chartsByLimit })}>
      Colour the scene’s charts by the limit that ended them
    </Checkbox>
  );
}
