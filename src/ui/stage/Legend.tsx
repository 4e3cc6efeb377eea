import type { ReactElement, ReactNode } from 'react';
import { showLayer, useView, type Layer } from '../../store/view/actions.ts';
import { useLegend, type LegendEntry } from '../../store/view/legend.ts';
import { PALETTES } from '../../store/view/palette.ts';
import { useTheme } from '../../store/view/theme.ts';

function Mark({ mark, colors }: LegendEntry): ReactElement {
  const stops =
    mark === 'ramp' ? colors : colors.map((color, i) => `${color} 0 ${(100 * (i + 1)) / colors.length}%`);
  const style =
    mark === 'ring'
      ? { borderColor: colors[0] }
      : { background: `linear-gradient(to right, ${stops.join()})` };
  return <span className={`mark ${mark}`} style={style} />;
}

/** The legend is also the layer switches: one for each layer, named by all that it holds. */
export function Legend(): ReactNode {
  const theme = useTheme((state) => state.theme);
  const entries = useLegend(theme);
  const shown = useView((view) => view.layers);
  const layers: Layer[] = [...new Set(entries.map(({ layer }) => layer))];
  if (!layers.length) return null;
  return (
    <div
      className="legend"
      role="group"
      aria-label="Legend and layers"
      style={{ background: PALETTES[theme].background }}
    >
      <h3>Layers</h3>
      {layers.map((layer) => (
        <label key={layer} className={shown[layer] ? '' : 'off'} title="Show or hide">
          <input
            type="checkbox"
            checked={shown[layer]}
            onChange={(event) => showLayer(layer, event.target.checked)}
          />
          {entries
            .filter((entry) => entry.layer === layer)
            .map((entry) => (
              <span className="row" key={entry.label}>
                <Mark {...entry} />
                {entry.label}
              </span>
            ))}
        </label>
      ))}
    </div>
  );
}
