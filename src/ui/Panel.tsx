import { lazy, useEffect, type ReactElement } from 'react';
import { useRun } from '../store/run/actions.ts';
import { OnDemand } from './controls/OnDemand.tsx';
import { Tabs } from './controls/Tabs.tsx';
import { TABS, useLayout } from './layout.ts';
import { TourOffer } from './learn/TourOffer.tsx';
import { PlanTab } from './plan/PlanTab.tsx';
import { ShareBar } from './share/ShareBar.tsx';

const CONTENTS = {
  Plan: PlanTab,
  Edit: lazy(() => import('./edit/EditTab.tsx')),
  Compare: lazy(() => import('./compare/CompareTab.tsx')),
};

export function Panel(): ReactElement {
  const tab = useLayout((layout) => layout.tab);
  const name = useRun(({ problem }) => problem?.name);
  const Content = CONTENTS[tab];
  useEffect(() => {
    document.title = name ? `${name} · Atlas Planner` : 'Atlas Planner';
  }, [name]);
  return (
    <aside className="panel" aria-label="Problem and planner">
      <h2>{name === undefined ? 'No problem is open' : name || 'Untitled problem'}</h2>
      <TourOffer />
      <Tabs
        label="Tasks"
        names={TABS}
        chosen={tab}
        onChoose={(chosen) => useLayout.setState({ tab: chosen })}
        className="panel-body stack"
      >
        <OnDemand>
          <Content />
        </OnDemand>
      </Tabs>
      <ShareBar />
    </aside>
  );
}
